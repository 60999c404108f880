"""Each front end writes a message's settings in its own way, and users' text as it is."""

import ast
import json
import re
import shlex
from dataclasses import fields
from pathlib import Path

import numpy as np
import pytest

import tailbridge
import tailcore
import tailgui
from report_text import text_in
from tailcore._api import Caution, Message, SettingName
from tailgui.answer import analyse
from tailgui.answer.json_data import data_of, rendered
from tailgui.cli import main
from tailgui.outputs.text import as_text
from tailgui.selection import prepare
from tailgui.settings import Settings, declared
from tailgui.tables import EXAMPLES, ReadOptions, read_table, read_text
from tailgui.text.styles import READING_LABELS, for_terminal, for_window

FLAG = re.compile(r"(?<![\w-])--[a-z]")
CLAIMS = (np.random.default_rng(3).pareto(2, 400) + 1).tolist()
PACKAGES = [Path(each.__file__).parent for each in (tailcore, tailbridge, tailgui)]


def strings_in_the_source():
    """Each file with each of its strings, other than docstrings."""
    for path in (path for folder in PACKAGES for path in folder.rglob("*.py")):
        nodes = list(ast.walk(ast.parse(path.read_text("utf-8"))))
        docstrings = {id(node.value) for node in nodes if isinstance(node, ast.Expr)}
        for node in nodes:
            is_text = isinstance(node, ast.Constant) and isinstance(node.value, str)
            if is_text and id(node) not in docstrings:
                yield path, node.value


def test_every_typed_part_names_a_real_setting_or_method():
    known = {
        "setting": {*declared(Settings), *READING_LABELS, "example"},
        "method": set(tailcore.methods(every=True)),
    }
    found = [
        (path.name, kind, name)
        for path, text in strings_in_the_source()
        for kind, name in re.findall(r"\{(setting|method)\[(\w*)[]=]", text)
    ]
    assert len(found) > 20
    assert [each for each in found if each[2] not in known[each[1]]] == []


def test_every_option_for_reading_has_a_label():
    assert set(READING_LABELS) == {each.name for each in fields(ReadOptions)}


def test_only_the_command_line_has_flags_written_into_its_sentences():
    # A flag that stands alone is a setting's declaration, or a program's argument.
    sentences = [(path, text) for path, text in strings_in_the_source() if " " in text]
    flagged = [
        (path.name, text)
        for path, text in sentences
        if path.parent.name != "cli" and path.name != "scripts.py" and FLAG.search(text)
    ]
    assert flagged == []


def test_the_parts_are_written_for_each_front_end_and_users_text_is_not():
    message = Message(
        "'{column}' needs {method[port_hill]} ({setting[per_year]}; {setting[tail=lower]}).",
        column="port_hill (--k)",
    )
    start = "'port_hill (--k)' needs "
    assert message == start + "port_hill (per_year; tail='lower')."
    assert for_terminal(message) == start + "port_hill (--per-year; --tail lower)."
    assert for_window(message) == start + "PORT Hill (“Observations a year”; “Tail”: Lower)."


@pytest.mark.parametrize("kind", ["html", "xlsx"])
@pytest.mark.parametrize("column", ["gpd", "per_year (--k)"])
def test_users_text_reaches_a_report_unaltered(tmp_path, capsys, kind, column):
    rows = (f"{value},{'auto' if at % 4 else 'fire'}" for at, value in enumerate(CLAIMS))
    file, report = tmp_path / "claims.csv", tmp_path / f"out.{kind}"
    file.write_text("\n".join([f"{column},line", *rows]))
    flags = ["--where", "line=auto", "--method", "hill", "--k", "50", "--report", str(report)]
    assert main(["fit", str(file), *flags]) == 0
    text = text_in(report.read_bytes(), kind)
    assert "Only rows where line=auto." in text and "line=Automatic" not in text
    assert f"Tail report: {column}" in text and column in capsys.readouterr().out


def test_a_warning_has_a_flag_in_the_terminal_and_a_label_in_a_report(tmp_path, capsys):
    command = ["fit", "--example", "danish_fire", "--method=hill", "--reinstatements=1"]
    main([*command, "--report", str(tmp_path / "out.html")])
    assert "no layer is given (--layer)" in capsys.readouterr().out
    main([*command, "--json"])
    assert "(--layer)" in " ".join(json.loads(capsys.readouterr().out)["warnings"])
    text = text_in((tmp_path / "out.html").read_bytes(), "html")
    assert "no layer is given (“Layers”)" in text and not FLAG.search(text)


def test_the_refusal_of_one_series_keeps_its_parts(tmp_path, capsys):
    losses = np.random.default_rng(5).standard_t(4, 700) / 100
    rows = (f"{loss},{100 + total}" for loss, total in zip(losses, losses.cumsum(), strict=True))
    file, report = tmp_path / "desk.csv", tmp_path / "out.html"
    file.write_text("\n".join(["Loss,Price", *rows]))
    flags = ["--all-columns", "--model=normal", "--window=300", "--report", str(report)]
    assert main(["backtest", str(file), *flags]) == 2
    assert FLAG.search(capsys.readouterr().err)
    text = text_in(report.read_bytes(), "html")
    assert "No backtest for 'Price'" in text and not FLAG.search(text)


def test_python_gets_the_names_of_keywords():
    settings = Settings(return_periods=(10.0,))
    data = prepare(read_text("\n".join(["Loss", *map(repr, CLAIMS)])), settings)
    with pytest.raises(tailcore.InputError, match=r"state that number \(per_year\)"):
        analyse(data, settings)


def test_text_for_the_clipboard_has_labels():
    settings = Settings(returns="log", volatility="ewma", method="hill", k=50)
    answer = analyse(prepare(read_table(EXAMPLES["eur_usd"].path), settings), settings)
    assert "(--tail lower)" in " ".join(as_text(answer).split())
    assert "(“Tail”: Lower)" in " ".join(as_text(answer, render=for_window).split())


def test_json_has_flags_in_the_notes_and_warnings_of_a_nested_result():
    class Priced:
        warnings = (Caution("rate", "Give {setting[per_year]}."),)
        loss = tailcore.Estimate(1.0, 0.5, 2.0, Message("Raise {setting[k]}."))

        def to_dict(self):
            return {"loss": self.loss.to_dict(), "warnings": list(map(str, self.warnings))}

    found = rendered(data_of(Priced()))
    assert (found["warnings"], found["loss"]["note"]) == (["Give --per-year."], "Raise --k.")


def test_the_r_check_names_methods_by_their_labels_in_the_window():
    own = tailbridge.CheckRow(method="port_ml", status="not checked", figure="γ")
    surveyed = tailbridge.CheckRow(package="laeken", method="port_hill", status="agree")
    assert tailbridge.check_summary([own]) == "Nothing confirms your answer (port_ml)."
    assert "port_ml" not in for_window(tailbridge.check_summary([own]))
    assert for_window(tailbridge.check_findings([surveyed])[0].subject) == "γ of PORT Hill"


@pytest.mark.parametrize("typed", ["Claim status=Still open", "Status!=Closed", "date>=2001", ""])
def test_an_advised_flag_can_be_pasted_into_a_shell(typed):
    advice = for_terminal(Message("{flag}", flag=SettingName("where", typed)))
    words = shlex.shlex(advice, posix=True, punctuation_chars=True)
    words.whitespace_split = True
    assert list(words) == ["--where", typed]
