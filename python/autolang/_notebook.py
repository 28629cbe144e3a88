"""The `%%auto` cell."""

import html
from dataclasses import dataclass
from typing import Any

from ._errors import AutoError, Diagnostic
from ._session import Session

# In a cell, the report needs no title or margins.
_STYLE = "<style>h1{display:none}body,main{margin:0;padding:0;max-width:none}</style>"
_FIT = "new ResizeObserver(() => style.height = contentDocument.body.scrollHeight + 24 + 'px').observe(contentDocument.body)"  # noqa: E501


@dataclass
class _Page:
    """A report. A frame keeps its styles and its stepper apart from the notebook's own."""

    page: str

    def _repr_html_(self) -> str:
        page = html.escape(self.page.replace("</head>", f"{_STYLE}</head>", 1))
        return f'<iframe title="Auto" srcdoc="{page}" style="width:100%;height:24em;border:0" onload="{_FIT}"></iframe>'  # noqa: E501

    def __repr__(self) -> str:
        return "<a report of Auto>"


def load_ipython_extension(shell: Any) -> None:
    """`%load_ext autolang` adds the `%%auto` cell. The cells share the session named `auto`."""
    session = Session()
    shell.user_ns.setdefault("auto", session)

    def auto(_line: str, cell: str) -> _Page:
        succeeded, text, found, page = session._core.run(cell, False, [], "page", session.timeout)
        if not succeeded:
            raise AutoError([Diagnostic(*fields) for fields in found], text)
        return _Page(str(page))

    shell.register_magic_function(auto, "cell")
