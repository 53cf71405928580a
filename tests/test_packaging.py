"""What is shipped, and what it asks to have installed."""

import re

import ranktiers as rt

from support import short_run


def test_a_saved_page_carries_the_whole_licence_of_preact(league, tmp_path):
    explorer = rt.explore(short_run(league))
    explorer.save_html(tmp_path / "page.html")
    explorer.close()
    notice = (
        r"(?s)includes preact .*Copyright .*Jason Miller.*Permission is hereby .*IN THE\s+SOFTWARE\.\n\*/"
    )
    assert re.search(notice, (tmp_path / "page.html").read_text("utf-8"))
