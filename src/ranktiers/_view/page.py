"""The explorer as one HTML file that needs neither Python nor a network."""

import base64
import json
import zlib
from html import escape
from pathlib import Path
from typing import Any

from ranktiers._parallel import in_parallel

STATIC = Path(__file__).parent / "static"
_LARGE = 1e6  # bytes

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
    buffers: list[bytes] = []
    json.dumps(state, default=buffers.append)  # only to list them, in the order of their use
    deflated = iter(_all_deflated(buffers))
    # With no "<" in the data, no name can end the script element.
    data = json.dumps(state, default=lambda _: next(deflated), allow_nan=False).replace("<", "\\u003c")
    script, style = ((STATIC / name).read_text("utf-8") for name in ("explorer.js", "explorer.css"))
    return _PAGE.format(title=escape(state["_scene"]["title"]), style=style, state=data, script=script)


def _all_deflated(buffers: list[bytes]) -> list[dict[str, str]]:
    large = [k for k, buffer in enumerate(buffers) if len(buffer) > _LARGE]
    done = dict(zip(large, in_parallel(_deflated, [buffers[k] for k in large]), strict=True))
    return [done.get(k) or _deflated(buffer) for k, buffer in enumerate(buffers)]


def _deflated(buffer: bytes) -> dict[str, str]:
    """The large tables are of probabilities, in which a search for repeats takes long and finds only runs."""
    packer = zlib.compressobj(strategy=zlib.Z_RLE if len(buffer) > _LARGE else zlib.Z_DEFAULT_STRATEGY)
    return {"deflated": base64.b64encode(packer.compress(buffer) + packer.flush()).decode()}
