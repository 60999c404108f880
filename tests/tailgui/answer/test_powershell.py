"""Arguments through a model of PowerShell and of Windows' C runtime, written from their rules."""

import itertools
import re
import subprocess

import pytest

from tailcore import InputError
from tailgui.answer.copied.quoting import powershell_word

STRING = r"'(?:[^']|'')*'"


def value(word, version):
    if choice := re.fullmatch(rf"\$\(if \(.*?\) {{({STRING})}} else {{({STRING})}}\)", word, re.S):
        word = choice[1 if version >= 7.3 else 2]
    return word[1:-1].replace("''", "'") if re.fullmatch(STRING, word) else word


def command_line(text, version):
    if version >= 7.3:
        return subprocess.list2cmdline([text])
    outside = re.split('"' if version < 6 else r'(?<!\\)"', text)[::2]
    if not re.search(r"\s", "".join(outside)):
        return text
    return '"' + (text if version < 6 else re.sub(r"(\\+)\Z", r"\1\1", text)) + '"'


def arguments(line):
    found, quoted, word = [], False, None
    while line:
        if not quoted and line[0] in " \t":
            found, word, line = found + [word] * (word is not None), None, line[1:]
        elif mark := re.match(r'(\\*)"', line):
            word, line = (word or "") + "\\" * (len(mark[1]) // 2), line[mark.end() :]
            if len(mark[1]) % 2:
                word += '"'
            elif quoted and line[:1] == '"':
                word, line = word + '"', line[1:]
            else:
                quoted = not quoted
        else:
            word, line = (word or "") + line[0], line[1:]
    return found + [word] * (word is not None)


@pytest.mark.parametrize("version", [5.1, 7.2, 7.4])
def test_every_short_text_arrives_as_one_argument_or_is_refused(version):
    for length in range(6):
        for text in map("".join, itertools.product("a \\\"'", repeat=length)):
            try:
                word = powershell_word(text)
            except InputError:
                assert '\\"' in text
                continue
            line = command_line(value(word, version), version)
            assert arguments(f"{line} next") == [text, "next"], word


def test_usual_words_stay_readable():
    words = ["--column", "Loss", r"C:\My data\a.csv", "0.999"]
    assert " ".join(map(powershell_word, words)) == r"--column Loss 'C:\My data\a.csv' '0.999'"
