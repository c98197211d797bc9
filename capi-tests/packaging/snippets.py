"""Finds the fenced blocks of a Markdown page."""

import re
import textwrap
from dataclasses import dataclass
from pathlib import Path

_BLOCK = re.compile(
    r"^(?: *<!-- (?P<mark>file|run by|not run): (?P<value>[^\n]*?) -->\n)?"
    r"(?P<indent> *)(?P<fence>```+|~~~+)(?P<language>\w*)[^\n]*\n"
    r"(?P<code>.*?)^(?P=indent)(?P=fence)$",
    re.MULTILINE | re.DOTALL,
)


@dataclass(frozen=True)
class Snippet:
    place: str
    language: str
    code: str
    marks: dict[str, str]

    def session(self) -> list[tuple[str, str]]:
        """The commands of a `console` block, each with its expected output."""
        assert self.code.startswith("$ "), "a console block starts with a command"
        steps = re.findall(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", self.code, re.MULTILINE)
        return [(command, output) for command, output in steps]

    def commands(self) -> list[str]:
        """The commands of an `sh` or `console` block, without comments."""
        if self.language == "console":
            lines = [command for command, _ in self.session()]
        else:
            lines = self.code.splitlines()
        return [line for line in (re.sub(r"(^|\s+)#.*", "", line) for line in lines) if line]


def snippets_of(page: Path) -> list[Snippet]:
    text = page.read_text()
    assert "```" not in _BLOCK.sub("", text), f"{page.name} has a fence that is not understood"
    return [
        Snippet(
            place=f"{page.name}:{len(text[: block.start('code')].splitlines())}",
            language=block["language"],
            code=textwrap.dedent(block["code"]) if block["indent"] else block["code"],
            marks={block["mark"]: block["value"]} if block["mark"] else {},
        )
        for block in _BLOCK.finditer(text)
    ]
