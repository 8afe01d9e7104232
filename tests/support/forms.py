"""What a browser would send for a page's editor."""

from html.parser import HTMLParser


class _Fields(HTMLParser):
    def __init__(self):
        super().__init__()
        self.sent, self.inside, self.open = [], False, None

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        self.inside |= tag == "form" and given.get("id") == "editor"
        if tag == "option" and self.open and (self.open[1] is None or "selected" in given):
            self.open[1] = given["value"]
        if not self.inside or "name" not in given or given.get("type") == "file":
            return
        if tag in ("select", "textarea"):
            self.open = [given["name"], None if tag == "select" else "", tag]
        elif tag == "input" and (given.get("type") != "checkbox" or "checked" in given):
            self.sent.append((given["name"], given.get("value") or ""))

    def handle_data(self, data):
        if self.open and self.open[2] == "textarea":
            self.open[1] += data

    def handle_endtag(self, tag):
        self.inside &= tag != "form"
        if self.open and tag == self.open[2]:
            self.sent.append((self.open[0], self.open[1] or ""))
            self.open = None


def fields_of(response):
    """By name. A name that ends in [] has a list; for any other the last value counts."""
    parser = _Fields()
    parser.feed(response.text)
    assert parser.sent, f"no editor on this page: {response.status_code}"
    fields = {}
    for name, value in parser.sent:
        fields[name] = [*fields.get(name, []), value] if name.endswith("[]") else value
    return fields


def press(http, page, action, changes=None):
    """Send a page's editor back with some fields changed, without following a redirect."""
    data = fields_of(page) | (changes or {}) | {"action": action}
    return http.post(page.url, data=data, follow_redirects=False)
