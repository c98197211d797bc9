"""Progress, Ctrl-C and the GIL."""

import os
import signal
import subprocess
import sys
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


@needs_pipes
@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere, opening a pipe waits")
@pytest.mark.parametrize("has_other_end", [False, True])
@pytest.mark.parametrize("reading", [False, True])
def test_ctrl_c_stops_the_wait_for_a_pipe(
    tmp_path: Path, has_other_end: bool, reading: bool
) -> None:
    os.mkfifo(pipe := tmp_path / "pipe.aut")
    call = taumin.read_aut if reading else taumin.Lts([(0, "a", 0)] * 20_000).write_aut
    signal.signal(signal.SIGINT, signal.default_int_handler)
    ctrl_c = threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT])
    with open(pipe if has_other_end else os.devnull, "r+b", buffering=0):
        ctrl_c.start()
        with pytest.raises(KeyboardInterrupt):
            call(pipe)


@pytest.mark.skipif(sys.platform != "linux", reason="needs prctl")
def test_all_works_without_executable_memory() -> None:
    """The denial lasts, so the other tests of callbacks run again in a process of their own."""
    script = """
import ctypes, sys, pytest
PR_SET_MDWE, REFUSE_EXEC_GAIN = 65, 1
if ctypes.CDLL(None).prctl(PR_SET_MDWE, *map(ctypes.c_ulong, [REFUSE_EXEC_GAIN, 0, 0, 0])):
    sys.exit(77)
sys.exit(pytest.main(["-pno:cacheprovider", "-Werror", "-knot executable_memory", *sys.argv[1:]]))
"""
    names = ["test_long_calls.py", "test_files.py", "test_formats.py"]
    files = [str(Path(__file__).with_name(name)) for name in names]
    done = subprocess.run([sys.executable, "-c", script, *files], capture_output=True, text=True)
    if done.returncode == 77:
        pytest.skip("the kernel cannot deny it")
    assert done.returncode == 0, done.stdout + done.stderr
