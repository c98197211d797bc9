"""`.lts` and `.fsm` files, and compression."""

import bz2
import gzip
import lzma
import sys
from collections.abc import Callable
from pathlib import Path

import pytest

import taumin
from taumin._callbacks import Callbacks

SAMPLES = Path(__file__).parents[2] / "tests/formats/samples"
LTS, FSM, AUT = ((SAMPLES / f"values.{kind}").read_bytes() for kind in ("lts", "fsm", "aut"))
Pack = Callable[[bytes], bytes]
PACKERS: dict[str, Pack] = {"gz": gzip.compress, "bz2": bz2.compress, "xz": lzma.compress}


def test_the_content_tells_the_format() -> None:
    for data in LTS, FSM, AUT:
        assert taumin.parse(data).to_bytes("aut") == AUT
    lts = taumin.read(SAMPLES / "values.lts")
    assert (lts.to_bytes("lts"), lts.to_bytes("fsm")) == (LTS, FSM)
    assert taumin.parse(LTS, state_labels=False).to_bytes("fsm").startswith(b"---\n---\n")


def test_the_extension_tells_the_format(tmp_path: Path) -> None:
    reduction = taumin.reduce(taumin.parse(LTS, hide=["a"]))
    starts = {"q.lts": b"\0\x8b", "q.FSM": b"k_P(", "q.dot": b"digraph", "q.txt": b"des"}
    for name, start in starts.items():
        reduction.write(tmp_path / name)
        assert (tmp_path / name).read_bytes().startswith(start)
    reduction.write(tmp_path / "q.aut", "lts")
    assert (tmp_path / "q.aut").read_bytes() == reduction.to_bytes("lts")
    assert taumin.compare(taumin.read(tmp_path / "q.lts"), reduction)


def test_refusals_name_their_cause() -> None:
    with pytest.raises(taumin.UnsupportedError, match="--lps"):
        taumin.parse(AUT).to_bytes("lts")
    with pytest.raises(taumin.MalformedError, match="probabilistic"):
        taumin.read(SAMPLES / "prob.lts")
    with pytest.raises(taumin.MalformedError, match=r"binary \.lts"):
        taumin.parse_aut(LTS)
    with pytest.raises(taumin.MalformedError, match="line 1"):
        taumin.parse(AUT, format="fsm")


@pytest.mark.parametrize("pack", PACKERS.values(), ids=PACKERS)
def test_compressed_files_are_opened(pack: Pack, tmp_path: Path) -> None:
    path = tmp_path / "model"
    path.write_bytes(pack(LTS[:100]) + pack(LTS[100:]))
    with pytest.warns(taumin.InputWarning, match="typo") as caught:
        assert taumin.read(path, hide="typo").to_bytes("lts") == LTS
    assert caught[0].filename == __file__
    assert taumin.parse(pack(FSM)).to_bytes("fsm") == FSM
    path.write_bytes(pack(AUT))
    assert taumin.read_aut(path).to_bytes("aut") == AUT
    path.write_bytes(pack(AUT + b"(0,a,0)"))
    with pytest.raises(taumin.MalformedError, match="model: line 56"):
        taumin.read(path)


@pytest.mark.parametrize("pack", PACKERS.values(), ids=PACKERS)
def test_damaged_compression_gives_no_result(pack: Pack) -> None:
    for data in LTS, FSM, AUT:
        with pytest.raises(taumin.MalformedError, match="data is cut off"):
            taumin.parse(pack(data)[:-2])
        with pytest.raises(taumin.MalformedError, match="cannot be unpacked"):
            taumin.parse(pack(data)[:6] + b"\xff" * 99)


@pytest.mark.parametrize("extension", PACKERS)
def test_compressed_files_are_written(extension: str, tmp_path: Path) -> None:
    path = tmp_path / f"model.lts.{extension}"
    taumin.parse(LTS).write(path)
    with pytest.raises(taumin.UnsupportedError):
        taumin.parse(AUT).write(path)
    assert path.read_bytes()[:3] == PACKERS[extension](b"")[:3]
    assert taumin.read(path).to_bytes("lts") == LTS
    assert list(tmp_path.iterdir()) == [path]


def test_a_missing_codec_is_named(monkeypatch: pytest.MonkeyPatch) -> None:
    for module in "compression.zstd", "backports.zstd":
        monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(taumin.UnsupportedError, match="zstd needs the module"):
        taumin.parse(b"\x28\xb5\x2f\xfd\0\0")


def test_compressed_files_open_without_callbacks(monkeypatch: pytest.MonkeyPatch) -> None:
    def refuse(*_: object, **__: object) -> None:
        raise MemoryError

    monkeypatch.setattr(Callbacks, "pointer", refuse)
    with pytest.warns(taumin.InputWarning, match="no callbacks"):
        assert taumin.parse(gzip.compress(LTS)).to_bytes("lts") == LTS
