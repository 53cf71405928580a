"""The explorer as one HTML file that needs neither Python nor a network."""

import base64
import json
import zlib
from html import escape
from pathlib import Path
from typing import Any

STATIC = Path(__file__).parent / "static"

_PAGE = """<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
  content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<title>{title}</title>
<style>{style}</style>
</head>
<body class="ranktiers-page">
<main><noscript>This page needs JavaScript.</noscript></main>
<script type="application/json" id="ranktiers-state">{state}</script>
<script type="module">{script}</script>
</body>
</html>
"""


def page(state: dict[str, Any]) -> str:
    # With no "<" in the data, no name can end the script element.
    data = json.dumps(state, default=_deflated, allow_nan=False).replace("<", "\\u003c")
    script, style = ((STATIC / name).read_text("utf-8") for name in ("explorer.js", "explorer.css"))
    return _PAGE.format(title=escape(state["_scene"]["title"]), style=style, state=data, script=script)


def _deflated(buffer: bytes) -> dict[str, str]:
    """The large tables are of probabilities, in which a search for repeats takes long and finds only runs."""
    packer = zlib.compressobj(strategy=zlib.Z_RLE if len(buffer) > 1e6 else zlib.Z_DEFAULT_STRATEGY)
    return {"deflated": base64.b64encode(packer.compress(buffer) + packer.flush()).decode()}
