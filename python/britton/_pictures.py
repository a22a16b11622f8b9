"""Results that draw themselves in a notebook."""

from __future__ import annotations

import base64
import html
import json
import os
from typing import Any, SupportsIndex

from . import _native
from ._arguments import natural
from ._errors import InputError


def _extension(path: str | os.PathLike[str], *allowed: str) -> str:
    extension = os.path.splitext(path)[1].lower()
    if extension not in allowed:
        raise InputError(f"the name {os.fspath(path)} must end in {' or '.join(allowed)}")
    return extension


class Picture:
    """A figure, which a notebook shows. `svg` is its text."""

    __module__ = "britton"

    def __init__(self, svg: str) -> None:
        self.svg = svg

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write an `.svg` file. One that exists is replaced only once the new one is complete."""
        _extension(path, ".svg")
        _native.write_text(path, self.svg)

    def _repr_svg_(self) -> str:
        return self.svg

    def __repr__(self) -> str:
        return "<Picture: show it in a notebook, or save it as an .svg file>"


class Explanation:
    """One word's way through a circuit, read from the wires by `Element.explain`.

    A notebook shows it as a page on which each merge can be opened. One that is not trusted shows
    the reason and the slide. It prints as aligned text.
    """

    __module__ = "britton"

    def __init__(self, explanation: _native.Explanation) -> None:
        self._native = explanation

    @property
    def verdict(self) -> bool | None:
        """Whether the word is trivial, or None if a budget ran out."""
        return self._native.verdict()

    def tree(self) -> Picture:
        """Draw the tree, from the leaves to the root."""
        return Picture(self._native.svg())

    def power_circuit(self, level: SupportsIndex) -> Picture:
        """Draw the power circuit that holds the exponents of a level. The leaves are level 0."""
        return Picture(self._native.level_svg(natural("level", level, 32)))

    def to_dict(self) -> dict[str, Any]:
        """Return everything, as `britton explain --json` prints it."""
        return dict(json.loads(self._native.json()))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the tree as `.svg`, the page as `.html`, or everything as `.json`."""
        writers = {".svg": self._native.svg, ".html": self._native.html, ".json": self._native.json}
        _native.write_text(path, writers[_extension(path, *writers)]())

    def _repr_svg_(self) -> str:
        return self._native.svg()

    def _repr_html_(self) -> str:
        # The frame keeps the styles of the page and of the notebook apart.
        page = html.escape(self._native.html())
        style = "width: 100%; height: 40em; border: 0; resize: vertical"
        frame = f'<iframe title="The Britton tree" style="{style}" srcdoc="{page}"></iframe>'
        # A notebook that is not trusted still prefers HTML to the other forms, and takes the frame
        # out of it. So the HTML has a fallback of its own, which only the frame hides.
        hiding = "<style>iframe + .britton-fallback { display: none }</style>"
        return f'{hiding}{frame}<div class="britton-fallback">{self._fallback()}</div>'

    def _fallback(self) -> str:
        """Return HTML that a sanitiser leaves alone. It would remove an `svg`, but not an `img`."""
        reason, _ = self._native.text().split("\n", 1)
        slide = base64.b64encode(self._native.svg().encode()).decode()
        return (
            f"<pre>{html.escape(reason)}</pre>"
            f'<img alt="The Britton tree" src="data:image/svg+xml;base64,{slide}">'
            "<p>In a trusted notebook this is a page on which each merge can be opened.</p>"
        )

    def __repr__(self) -> str:
        return self._native.text().rstrip("\n")
