"""A report parsed for tests: its tags, its text and the text of its figures."""

import base64
from html.parser import HTMLParser
from xml.etree import ElementTree

from nfb_tui.reporting.page import render_page


class ParsedPage(HTMLParser):
    """A page as a browser reads it."""

    def __init__(self, page):
        super().__init__()
        self.tags, self.text, self.figures = set(), "", []
        self.html = render_page(page)
        self.feed(self.html)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        if tag == "img":
            svg = base64.b64decode(
                dict(attributes)["src"].removeprefix("data:image/svg+xml;base64,")
            )
            self.figures.append("".join(ElementTree.fromstring(svg).itertext()))

    def handle_data(self, data):
        self.text += data
