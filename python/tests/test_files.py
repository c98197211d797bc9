"""Reading and writing `.aut` text."""

from contextlib import nullcontext
from pathlib import Path

import pytest

import taumin

TEXT = 'des (1,2,3)\n(1,"lock(1)",0)\n(0,"read",2)\n'


def test_files_read_back(tmp_path: Path) -> None:
    path = tmp_path / "système.aut"
    taumin.parse_aut(TEXT).write_aut(path)
    assert path.read_text() == TEXT
    taumin.reduce(taumin.read_aut(path, hide=["lock"])).write_aut(str(path))
    assert taumin.read_aut(path).to_aut() == 'des (0,1,2)\n(0,"read",1)\n'


def test_labels_need_not_be_utf8(tmp_path: Path) -> None:
    text = b'des (0,1,1)\n(0,"caf\xe9",0)\n'
    taumin.Lts(taumin.parse_aut(text).transitions()).write_aut(tmp_path / "copy.aut")
    assert (tmp_path / "copy.aut").read_bytes() == text


@pytest.mark.parametrize(
    ("internal", "labels"), [("auto", ["tau", "tau"]), ("tau", ["tau", "i"]), ("i", ["tau", 0])]
)
def test_the_internal_action_is_chosen(
    internal: taumin.InternalAction, labels: list[taumin.Label]
) -> None:
    visible_tau = pytest.warns(taumin.InputWarning, match="also hide `tau`")
    with visible_tau if internal == "i" else nullcontext():
        lts = taumin.parse_aut("des (0,2,1)\n(0,tau,0)\n(0,i,0)", internal=internal)
    assert [label for _, label, _ in lts.transitions()] == labels


def test_warnings_point_at_the_caller() -> None:
    with pytest.warns(taumin.InputWarning, match="unlock") as caught:
        taumin.parse_aut(TEXT, hide="unlock")
    assert [warning.filename for warning in caught] == [__file__]


def test_failures_are_the_usual_exceptions(tmp_path: Path) -> None:
    with pytest.raises(FileNotFoundError, match=r"missing\.aut"):
        taumin.read_aut(tmp_path / "missing.aut")
    with pytest.raises(IsADirectoryError):
        taumin.parse_aut(TEXT).write_aut(tmp_path)
    with pytest.raises(taumin.MalformedError, match="line 3"):
        taumin.parse_aut(TEXT.replace("2)", "3)"))
