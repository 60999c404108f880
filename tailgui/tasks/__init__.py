"""The users' jobs. Each has a folder with its declaration, settings, sections, plots and panels.

No code outside that folder names a task: it reads the declaration. See docs/architecture.md.
"""

from collections.abc import Iterator
from types import ModuleType

from tailgui.tasks import claims, floods, markets
from tailgui.tasks.declaration import Part, Task

OTHER = Task(
    name=None,
    label="Something else",
    help="Any other values.",
    noun="value",
    return_periods=(10, 100),
)
_TASKS = (
    claims.TASK,
    floods.TASK,
    markets.TASK,
    OTHER,
)
TASKS = {task.name: task for task in _TASKS}


def parts_of_tasks(part: Part) -> Iterator[ModuleType]:
    """That module of each task that has one."""
    return (task.load(part) for task in _TASKS if part in task.parts)


def tasks_with(setting: str) -> list[Task]:
    """The tasks that a setting belongs to; none if it is general."""
    return [task for task in _TASKS if setting in task.settings]
