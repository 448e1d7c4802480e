"""In real Chromium: a key that is pressed before a page's first frame goes where a later one would."""

from playwright.sync_api import expect

NOTE_THE_FOCUS = 'addEventListener("DOMContentLoaded", () => (window.focusedWhenReady = document.activeElement))'
# As a click would, while the page's scripts are still on their way.
CHOOSE_EARLY = """document.addEventListener(
    "readystatechange", () => document.querySelector(".language").focus(), { once: true }
)"""
TWO_FRAMES = "new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))"


def starts(page, server):
    """Opens each screen that begins in a control, and gives that control."""
    page.goto(server.address)
    base = page.url + "exams/_/"
    for path, control in {
        "compose/text": "textarea",
        "review/sheet": "input[name=id]",
        "review/sheet?id=00101": "#Q1a",
        "review/wall": ".done a",
    }.items():
        page.goto(base + path)
        yield page.locator(control)


def test_a_screen_has_its_focus_as_soon_as_it_is_ready(sitting, serve, page):
    page.add_init_script(NOTE_THE_FOCUS)
    with serve(sitting.root) as server:
        for control in starts(page, server):
            assert control.evaluate("control => control === focusedWhenReady"), page.url


def test_the_focus_stays_where_a_quick_lecturer_put_it(sitting, serve, page):
    page.add_init_script(CHOOSE_EARLY)
    with serve(sitting.root) as server:
        for control in starts(page, server):
            page.evaluate(TWO_FRAMES)
            expect(control).not_to_be_focused()
            expect(page.locator(".language")).to_be_focused()
