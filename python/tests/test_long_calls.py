"""Progress, Ctrl-C and the GIL."""

import os
import signal
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import taumin

SMALL = taumin.Lts([(0, "tau", 1), (1, "a", 2)])

needs_pipes = pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs a named pipe")


def test_progress_goes_through_the_stages() -> None:
    seen: list[taumin.Progress] = []
    taumin.reduce(taumin.parse_aut(SMALL.to_aut(progress=seen.append), progress=seen.append))
    taumin.reduce(SMALL, progress=seen.append)
    stages = list(dict.fromkeys(progress.stage for progress in seen))
    assert stages == ["write", "read", "prepare", "refine", "quotient"]


def test_what_the_callback_raises_cancels_the_call(capfd: pytest.CaptureFixture[str]) -> None:
    seen = []

    def stop(progress: taumin.Progress) -> None:
        seen.append(progress)
        raise TimeoutError

    with pytest.raises(TimeoutError):
        taumin.reduce(SMALL, progress=stop)
    assert len(seen) == 1
    assert capfd.readouterr() == ("", "")
    assert taumin.reduce(SMALL).block_count == 2


def test_threads_share_a_system() -> None:
    with ThreadPoolExecutor(4) as pool:
        assert (
            list(pool.map(lambda _: taumin.reduce(SMALL).blocks(), range(40))) == [[0, 0, 1]] * 40
        )


@needs_pipes
def test_other_threads_run_during_a_call(tmp_path: Path) -> None:
    """The library waits for a pipe that only another Python thread can fill."""
    os.mkfifo(pipe := tmp_path / "pipe.aut")
    with ThreadPoolExecutor(1) as pool:
        pool.submit(pipe.write_text, SMALL.to_aut())
        assert taumin.read_aut(pipe).transitions() == SMALL.transitions()


@needs_pipes
def test_ctrl_c_stops_a_call_before_its_end(tmp_path: Path) -> None:
    """The signal comes once the library has opened the pipe, which it then must close early."""
    os.mkfifo(pipe := tmp_path / "pipe.aut")
    count = 20_000_000

    def feed() -> None:
        with pipe.open("w") as file:
            signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGINT)
            file.write(f"des (0,{count},1)\n")
            file.writelines("(0,a,0)\n" * 1000 for _ in range(count // 1000))

    # A shell starts background jobs with SIGINT ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    with ThreadPoolExecutor(1) as pool:
        feeding = pool.submit(feed)
        with pytest.raises(KeyboardInterrupt):
            taumin.read_aut(pipe)
        assert isinstance(feeding.exception(), BrokenPipeError)
