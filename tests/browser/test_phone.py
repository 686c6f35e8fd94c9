"""The app on a phone's touch screen, where students open a class link."""

import pytest
from playwright.sync_api import expect

from rmwis.ui.shell import PAGES
from tests.browser.driver import PHONE

LAYOUT_FAULTS = """main => {
    const faults = main.scrollWidth > main.clientWidth ? ["The page scrolls sideways."] : [];
    for (const part of main.querySelectorAll("p, button, .frame")) {
        const { width, height, right } = part.getBoundingClientRect();
        if (part.matches("p") && width < 120 && height > 100) faults.push(`Squeezed: ${part.textContent}`);
        if (right > innerWidth && !part.closest("table, [role=tablist]")) faults.push(`Cut off: ${part.textContent}`);
    }
    return faults;
}"""


@pytest.fixture
def phone(visit):
    return visit(**PHONE)


def scrolls(app, start):
    """Whether a swipe upwards from there scrolls the page, which then goes back."""
    main = app.page.get_by_test_id("stMain")
    before = main.evaluate("main => main.scrollTop")
    app.swipe(start, (start[0], start[1] - 100))
    app.page.wait_for_timeout(100)
    return main.evaluate(
        "(main, top) => { const was = main.scrollTop; main.scrollTop = top; return was > top }", before
    )


def test_every_page_fits_and_the_menu_closes_over_it(phone):
    main = phone.page.get_by_test_id("stMain")
    for name in [*list(PAGES)[1:], "explore"]:
        main.evaluate("main => main.scrollTop = 200")
        phone.go_to(name.title())
        assert main.evaluate("main => main.scrollTop") == 0, name
        expect(phone.page.get_by_test_id("stSidebar")).to_have_attribute("data-collapsed", "true")
        assert main.evaluate(LAYOUT_FAULTS) == [], name


def test_the_pointer_to_lesson_1_makes_way_for_the_menu(phone):
    pointer = phone.page.locator(".st-key-first-visit").get_by_role("link")
    expect(pointer).to_be_visible()
    phone.page.get_by_test_id("stExpandSidebarButton").tap()
    phone.page.get_by_test_id("stSidebarCollapseButton").get_by_role("button").tap()
    expect(phone.page.get_by_test_id("stSidebar")).to_have_attribute("data-collapsed", "true")
    expect(pointer).to_be_visible()


def test_the_answer_is_on_the_first_screen_and_a_swipe_scrolls(phone):
    for part in (phone.canvas, phone.value, phone.answer.locator(".members")):
        expect(part).to_be_in_viewport(ratio=1)
    mall = phone.spot("Mall")
    assert scrolls(phone, phone.spot((8, 150)))
    assert scrolls(phone, mall)
    assert phone.settle().spot("Mall") == mall
    expect(phone.button("Undo")).to_be_disabled()

    phone.swipe(mall, (mall[0], mall[1] + 60), rest=0.5)
    expect(phone.button("Undo")).to_be_enabled()
    assert phone.settle().spot("Mall") == pytest.approx((mall[0], mall[1] + 60), abs=1)
    phone.swipe(phone.spot((3, 3)), phone.spot((355, 50)), rest=0.5)
    expect(phone.page.get_by_text("Selected: 3 vertices")).to_be_visible()


def test_a_chart_lets_the_page_scroll_and_takes_a_tap(visit):
    phone = visit("pareto", **PHONE)
    point = phone.page.locator(".scatterlayer .trace").nth(-4).locator(".point").first
    point.scroll_into_view_if_needed()
    members, box = phone.page.locator(".members"), point.bounding_box()
    before, centre = members.inner_text(), (box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    assert scrolls(phone, centre)
    phone.page.touchscreen.tap(*centre)
    expect(members).not_to_have_text(before)


def test_a_tap_on_a_term_explains_it(phone):
    underlined = "[...CSS.highlights.get('term') ?? []].find(range => String(range).startsWith('scenario'))"
    phone.page.wait_for_function(underlined)
    phone.page.evaluate(f"{underlined}.startContainer.parentElement.scrollIntoView({{ block: 'center' }})")
    # A scroll hides the note, and its event comes with the next frame.
    phone.page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")
    box = phone.page.wait_for_function(f"{underlined}?.getBoundingClientRect().toJSON()").json_value()
    phone.page.touchscreen.tap(box["x"] + 20, box["y"] + 5)
    note = phone.page.locator(".glossary-note")
    expect(note).to_contain_text("One way the future may turn out")
    expect(note).to_be_in_viewport(ratio=1)
    phone.value.tap()
    expect(note).to_be_hidden()
