"""Project files: the data and every setting. docs/project-format.md describes the format."""

from tailgui.project.archive import EXTENSION, Project, is_project, load_project, save_project

__all__ = ["EXTENSION", "Project", "is_project", "load_project", "save_project"]
