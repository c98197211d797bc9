"""Compiles or runs every fenced block of README.md and docs/*.md.

A page's blocks run in order, in a copy of the repository, with `taumin` installed in every form
and a git URL in $TAUMIN_URL. Builds really run, unoptimised, and install into a scratch home.

    text     is not code
    sh       must succeed
    console  has `$ ` commands, each followed by its exact output; `...` stands for any text
    c, cpp   is a whole program, saved as example.c or example.cpp, which must succeed
    cmake    is a whole CMakeLists.txt for those programs, with the repository in taumin/
    python   must succeed, after the page's earlier Python blocks
    rust     is a doctest, so src/lib.rs must include the page

A comment on the line before the fence changes that:

    <!-- file: NAME -->        saves the block as NAME first
    <!-- run by: SCRIPT -->    each command must be that CI script, or occur in it
    <!-- not run: REASON -->   only the shell syntax is checked, and the block shows as skipped
"""

import os
import re
from pathlib import Path

import pytest
from snippets import Snippet, snippets_of
from tools import QUICK, ROOT, TARGET, cmake_build, copy_repository, run, run_program

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
NOT_RUN = [snippet for page in PAGES for snippet in snippets_of(page) if "not run" in snippet.marks]


class Reader:
    """Follows one page, in a directory and a home of its own."""

    def __init__(self, page: Path, scratch: Path, prefix: Path, programs: list[Path]) -> None:
        self.page, self.scratch, self.prefix = page, scratch, prefix
        self.directory = copy_repository(scratch / "taumin")
        (self.directory / "target").symlink_to(TARGET)
        self.python = ""
        (home := scratch / "home").mkdir()
        self.env = {
            "CARGO_HOME": str(Path.home() / ".cargo"),
            "RUSTUP_HOME": str(Path.home() / ".rustup"),
            "XDG_CACHE_HOME": str(Path.home() / ".cache"),
            "XDG_CONFIG_HOME": str(Path.home() / ".config"),
            **QUICK,
            "HOME": str(home),
            "CARGO_INSTALL_ROOT": str(home / ".cargo"),
            "CMAKE_PREFIX_PATH": str(prefix),
            "PATH": os.pathsep.join([*(str(path.parent) for path in programs), QUICK["PATH"]]),
            "TAUMIN_URL": self.directory.as_uri(),
        }

    def follow(self, snippet: Snippet) -> None:
        own_name = f"example.{snippet.language}" if snippet.language in ("c", "cpp") else ""
        if name := snippet.marks.get("file", own_name):
            (self.directory / name).write_text(snippet.code)
        if script := snippet.marks.get("run by"):
            text = (ROOT / script).read_text()
            for command in snippet.commands():
                assert script in command.split()[:2] or command in text, f"{script} lacks {command}"
            return
        match snippet.language:
            case "text":
                pass
            case "sh":
                self.run("bash", "-e", "-o", "pipefail", "-c", snippet.code)
            case "console":
                self.replay(snippet.session())
            case "c" | "cpp":
                run_program(self.directory / name, self.prefix, self.directory)
            case "cmake":
                self.build(snippet)
            case "python":
                self.python += snippet.code
                self.run("python", "-W", "error", "-c", self.python)
            case "rust":
                included = f'include_str!("../{self.page.relative_to(ROOT)}")'
                assert included in (ROOT / "src" / "lib.rs").read_text()
            case other:
                pytest.fail(f"there is no test for the language {other!r}")

    def run(self, *command: str) -> str:
        return run(*command, cwd=self.directory, env=self.env)

    def replay(self, session: list[tuple[str, str]]) -> None:
        end_of_output = "\nstatus=$?; printf '\\0'; (exit $status)\n"
        script = "".join(command + end_of_output for command, _ in session)
        *outputs, _ = self.run("bash", "-c", f"exec 2>&1\n{script}true").split("\0")
        for (command, expected), output in zip(session, outputs, strict=True):
            pattern = ".*".join(map(re.escape, expected.split("...")))
            assert re.fullmatch(pattern, output), f"$ {command}\n{output}"

    def build(self, snippet: Snippet) -> None:
        (project := self.scratch / snippet.place.replace(":", "-")).mkdir()
        (project / "CMakeLists.txt").write_text(snippet.code)
        for path in (self.directory, *self.directory.glob("example.c*")):
            (project / path.name).symlink_to(path)
        cmake_build(project, project / "build", env=self.env)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_page(page: Path, prefix: Path, command: Path, python: Path, tmp_path: Path) -> None:
    reader = Reader(page, tmp_path, prefix, [command, python])
    for snippet in snippets_of(page):
        try:
            if snippet not in NOT_RUN:
                reader.follow(snippet)
        except BaseException as failure:
            failure.add_note(f"in the block at {snippet.place}")
            raise


@pytest.mark.parametrize("snippet", NOT_RUN, ids=lambda snippet: snippet.place)
def test_syntax_alone(snippet: Snippet) -> None:
    assert snippet.language in ("sh", "console")
    run("bash", "-n", "-c", "\n".join(snippet.commands()))
    pytest.skip(snippet.marks["not run"])


@pytest.mark.parametrize(
    "block",
    [
        "```\nno language\n```",
        "```sh\nfalse\ntrue\n```",
        "```console\n$ echo 1\n2\n```",
        "```console\n$ echo 1; echo 2\n...\n```",
        "```console\n$ false\n$ echo $?\n0\n```",
        "```c\nint main(void) { return 1; }\n```",
        "```python\nassert False\n```",
        "<!-- run by: .ci/packaging -->\n```sh\ncargo unheard-of\n```",
    ],
)
def test_a_wrong_block_fails(block: str, prefix: Path, python: Path, tmp_path: Path) -> None:
    (page := tmp_path / "page.md").write_text(block)
    (snippet,) = snippets_of(page)
    reader = Reader(page, tmp_path, prefix, [python])
    with pytest.raises((AssertionError, pytest.fail.Exception)):
        reader.follow(snippet)
