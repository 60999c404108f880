"""A PDF comes out the same while another is being written."""

from threading import Event, Thread, current_thread

from matplotlib.backends.backend_pdf import PdfFile

from tailgui.figures import picture
from tailgui.outputs import pdf
from tailgui.outputs.blocks import Report


def test_a_report_does_not_change_the_fonts_of_a_plot_being_saved(tmp_path, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "0")

    def saved(name):
        picture.save(tmp_path / name, lambda figure, _: figure.text(0, 0, "γ = 1"), (9, 9), {})
        return (tmp_path / name).read_bytes()

    report = Report("Title", "Subtitle", "Footer", [])
    alone, reports = saved("alone.pdf"), [pdf.render(report)]
    other = Thread(target=lambda: reports.append(pdf.render(report)))
    finalize, report_is_under_way, plot_is_saved = PdfFile.finalize, Event(), Event()

    def interleaved(file):
        """The plot's text is written, but not yet its fonts, when the report starts."""
        if current_thread() is other:
            report_is_under_way.set()
            plot_is_saved.wait(60)
        else:
            other.start()
            report_is_under_way.wait(2)  # in vain, if the report waits its turn
        finalize(file)

    monkeypatch.setattr(PdfFile, "finalize", interleaved)
    disturbed = saved("disturbed.pdf")
    plot_is_saved.set()
    other.join()
    assert disturbed == alone
    assert reports[1] == reports[0]
