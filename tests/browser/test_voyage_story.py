"""A chief officer's first voyage plan, against the real server and worker."""

from playwright.sync_api import expect

from tests.browser.driving import choose, control, fill, press

LOGS = {"name": "Logs aft", "mass_t": "1050", "length_m": "30", "breadth_m": "18", "height_m": "3,6"}
PACKAGES = {
    "name": "Sawn timber", "mass_t": "620", "length_m": "24", "height_m": "3.3",
    "stacks": "16", "tiers": "3", "package_width_m": "1.1",
}  # fmt: skip
UNIT = {
    "name": "Transformer",
    "mass_t": "62",
    "length_m": "6",
    "breadth_m": "4",
    "height_m": "4",
    "x_m": "84",
}


def start_plan(page, vessel, gm_m):
    page.goto("/vessels")
    page.get_by_role("link", name="Enter a vessel").click()
    fill(page, "", name=vessel, length_m="120", breadth_m="20", speed_kn="15")
    press(page, "Save vessel")
    expect(page.get_by_role("heading", level=1)).to_have_text(vessel)
    page.goto("/plans/new")
    page.get_by_label("Vessel").select_option(label=vessel)
    press(page, "Start the plan")
    fill(page, "", name="Rauma to Hull")
    fill(page, "loading.", draught_m="6.8", gm_m=gm_m)


def add_timber(page, number, button, stow, aft_end_m, section):
    press(page, button)
    prefix = f"stows.{number}."
    fill(page, prefix, **stow, aft_end_m=aft_end_m)
    fill(page, prefix + "uprights.", per_side="12")
    choose(page, prefix + "uprights.", section=section, hog_lashings="chain", hog_gear="builtin:chain-13")


def add_unit(page, number):
    press(page, "Add lashed unit")
    prefix = f"stows.{number}."
    fill(page, prefix, **UNIT)
    for row, side in enumerate(["port", "starboard"]):
        press(page, "Add lashing")
        choose(page, f"{prefix}lashings.{row}.", side=side)
        fill(page, f"{prefix}lashings.{row}.", count="4", msl_kn="90", vertical_deg="40")
    page.get_by_label("I confirm that it is secured fore and aft").check()


def test_an_officer_enters_a_vessel_checks_a_plan_and_follows_the_advice(sign_in):
    page = sign_in("officer")
    start_plan(page, "Story of the Sea", gm_m="2.7")
    add_timber(page, 0, "Add log stow", LOGS, "18", "builtin:he-360-b-s235")
    add_timber(page, 1, "Add package stow", PACKAGES, "52", "builtin:he-300-b-s235")
    add_unit(page, 2)
    expect(page.get_by_role("img", name="Section of the stow").first).to_contain_text("12 uprights a side")
    press(page, "Check plan")

    expect(page.locator("#verdict h2")).to_have_text("Fail")
    expect(page.locator("#verdict")).to_contain_text("Upright bending (Logs aft: uprights)")
    for words in ("18 uprights a side", "Lower the stow to 2 tiers", "Add 2 lashings", "GM down to 1.68 m"):
        expect(page.locator("#advice")).to_contain_text(words)
    expect(page.locator("#criteria")).to_contain_text("Hog lashing load")
    logs = page.locator("#check-1")
    expect(logs).to_contain_text("The study and the Code, side by side")
    logs.locator(".chart").scroll_into_view_if_needed()
    expect(logs.locator(".chart")).to_contain_text("This voyage")
    logs.get_by_text("Working").click()
    expect(logs.get_by_text("0.12 × 3.6² × 1,050 × 9.81/(18 × 12)")).to_be_visible()

    page.get_by_role("link", name="Edit plan").click()
    fill(page, "loading.", gm_m="1.68")
    press(page, "Check plan")
    expect(page.locator("#verdict h2")).to_have_text("Pass")


def test_a_mistyped_field_keeps_the_rest_of_the_form(sign_in):
    page = sign_in("officer")
    start_plan(page, "Slip of the Finger", gm_m="1.4")
    add_timber(page, 0, "Add log stow", LOGS | {"mass_t": "1o50"}, "18", "builtin:he-360-b-s235")
    press(page, "Check plan")

    mistyped = control(page, "stows.0.mass_t")
    expect(mistyped).to_have_attribute("aria-invalid", "true")
    expect(page.locator("#f-stows-0-mass_t-error")).to_contain_text("number")
    kept = {f"stows.0.{name}": text for name, text in (LOGS | {"mass_t": "1o50"}).items()} | {
        "name": "Rauma to Hull",
        "loading.gm_m": "1.4",
        "stows.0.uprights.section": "builtin:he-360-b-s235",
        "stows.0.uprights.hog_gear": "builtin:chain-13",
    }
    assert {name: control(page, name).input_value() for name in kept} == kept

    mistyped.fill("1050")
    press(page, "Check plan")
    expect(page.locator("#verdict h2")).to_have_text("Pass")


def test_a_late_preview_of_earlier_figures_is_never_shown_as_current(sign_in):
    page = sign_in("officer")
    start_plan(page, "Slow Line", gm_m="2.7")
    add_timber(page, 0, "Add log stow", LOGS, "18", "builtin:he-360-b-s235")
    verdict = page.locator(".preview", has_text="Logs aft").locator(".badge").first
    expect(verdict).to_have_text("Fail")
    expect(page.locator("#editor.stale")).to_have_count(0)

    held = []
    page.route("**/plans/new/**", lambda route: held.append(route))

    def wait_for_previews(count):
        while len(held) < count:
            page.wait_for_timeout(50)

    fill(page, "loading.", gm_m="1.4")  # passes
    wait_for_previews(1)
    fill(page, "loading.", gm_m="2.8")
    held[0].continue_()
    wait_for_previews(2)  # it is only sent once the first has been answered
    expect(page.locator("#editor.stale")).to_have_count(1)
    expect(verdict).to_have_text("Fail")
    held[1].continue_()
    expect(page.locator("#editor.stale")).to_have_count(0)
    expect(verdict).to_have_text("Fail")
