"""The page, in a real Chromium that visits nothing but our own server."""

import csv
import os
import shutil
from itertools import pairwise
from math import comb
from urllib.parse import urlencode

import networkx as nx
import pytest

from reverse_proxy import proxy
from support import cli

playwright = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed")
expect = playwright.expect

OFFLINE = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
HOSTILE = [
    "<img src=x onerror=alert(1)>",
    '"><script>alert(2)</script>',
    "a&to=b #?%",
    "__proto__",
    "x" * 300,
]
WORDS = ["cold", "cord", "card", "ward", "warm", "word", "worm", "wold", "zinc"]
TITLES = ["James_Clerk_Maxwell", "Electromagnetic_radiation", "Albert_Einstein", "William_McKinley"]
PHONE = {"viewport": {"width": 375, "height": 700}, "has_touch": True, "is_mobile": True}
METRO = "from,to,minutes,km,line\na,b,4,9,red\na,b,7,2,blue\nb,c,1,1,<b>green\na,d,9,2,grey\nd,c,9,3,\n"
SIDE = 35  # of a grid, whose corners more paths join than a float can count
PATIENCE = 60_000  # milliseconds


@pytest.fixture(scope="module")
def browser():
    program = (
        os.environ.get("ACTORS_CHROMIUM") or shutil.which("chromium") or shutil.which("chromium-browser")
    )
    if not program:
        pytest.skip("there is no chromium on PATH; ACTORS_CHROMIUM can name one")
    expect.set_options(timeout=PATIENCE)
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=program, args=OFFLINE)


@pytest.fixture(scope="module")
def site(browser, serving, tmp_path_factory, request):
    home = tmp_path_factory.mktemp("site")
    grid = nx.relabel_nodes(nx.grid_2d_graph(SIDE, SIDE), "{0[0]}-{0[1]}".format)
    tables = {
        "hostile": zip(HOSTILE, HOSTILE[1:], strict=False),
        "grid": grid.edges,
        "roads": [("a", "b", 1.5), ("b", "c", 2), ("a", "c", 9)],
        "lattice": [
            (*edge, 1) for edge in nx.edges(grid.subgraph(f"{x}-{y}" for x in range(5) for y in range(5)))
        ],
        "places": [("Zürich", "Genève"), ("Zug", "Zürich"), ("Bern", "Zürich"), ("Bern", "Zug")],
        "titles": [*pairwise(TITLES), ("Straße", "Lonely_Isle"), ("read_csv", "Lonely_Isle")]
        + [("Two_Names", "Straße"), ("Two Names", "read_csv")],
        "street": [(n, n + 1, 1000 + n) for n in range(1, 60)] + [(n, 220, 1) for n in range(100, 110)],
    }
    for name, rows in tables.items():
        with (home / name).open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows(rows)
    (home / "ladders").write_text("\n".join(WORDS))
    (home / "wiki").mkdir()
    for dump in (request.config.rootpath / "tests/readers/fixtures/tinywiki").iterdir():
        name = dump.name.replace("tinywiki", "enwiki-20240601")
        (home / "wiki" / name).write_bytes(dump.read_bytes().replace(b"tinywiki", b"enwiki"))
    flags = {name: ["--separator", ",", "--no-header"] for name in tables} | {"ladders": [], "wiki": []}
    for name in "roads", "street", "lattice":
        flags[name].append("--weighted")
    flags["lattice"].append("--undirected")
    for name, more in ("metro", ["--weight", "minutes"]), ("stops", []):
        (home / name).write_text(METRO)
        flags[name] = ["--edge-columns", "line,km", *more]
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("ACTORS_HOME", str(home))
        for name, more in flags.items():
            assert cli("import", home / name, "--name", name, *more).exit_code == 0
    with serving(
        *(f"--graph={name}" for name in ["ladders", *tables, "metro", "stops", "wiki"]), home=home
    ) as (_, url):
        yield url


@pytest.fixture
def visit(browser, site, request):
    """Opens the page with these parameters. No script may fail, and no other site be asked for anything."""
    device = getattr(request, "param", {"viewport": {"width": 1100, "height": 800}})
    page, faults = browser.new_page(**device), []
    page.set_default_timeout(PATIENCE)
    page.on("pageerror", lambda event: faults.append(event))
    page.on("dialog", lambda dialog: faults.append(dialog.message) or dialog.dismiss())
    page.on("console", lambda line: "Content Security" in line.text and faults.append(line.text))
    page.route(
        lambda url: not url.startswith(site), lambda route: faults.append(route.request.url) or route.abort()
    )

    def visit(graph="", source="", target="", **more):
        page.goto(f"{site}?{urlencode({'graph': graph, 'from': source, 'to': target, **more})}")
        expect(page.locator("#verdict")).not_to_be_empty()
        return page

    yield visit
    page.close()
    assert not faults


def heading(page):
    return expect(page.locator("#verdict h2"))


def listed(page):
    return expect(page.locator("#paths li"))


def test_a_link_opens_with_every_ladder_and_its_changed_letters(visit):
    ladders = nx.Graph((a, b) for a in WORDS for b in WORDS if sum(map(str.__ne__, a, b)) == 1)
    paths = sorted(nx.all_shortest_paths(ladders, "cold", "warm"))
    page = visit("", "cold", "warm")
    heading(page).to_have_text("cold to warm in 4 steps")
    expect(page.locator("#count")).to_have_text(f"{len(paths)} shortest paths")
    listed(page).to_have_text([" → ".join(path) for path in paths])
    expect(page.locator("#paths li").first.locator("mark")).to_have_text(["r", "a", "w", "m"])
    layers = [sorted(layer.locator(".vertex").all_inner_texts()) for layer in page.locator(".layer").all()]
    assert layers == [sorted(set(names)) for names in zip(*paths, strict=True)]
    expect(page.locator("#picture path")).to_have_count(
        len({p[i] + p[i + 1] for p in paths for i in range(4)})
    )


def test_a_click_avoids_a_vertex_and_back_undoes_it(visit):
    page = visit("", "cold", "warm")
    page.get_by_label("Avoid cord").click()
    listed(page).to_have_count(2)
    assert "avoid=cord" in page.url
    page.get_by_label("Avoid wold").click()
    heading(page).to_have_text("No path leads from cold to warm")
    page.go_back()
    listed(page).to_have_count(2)
    page.reload()
    page.get_by_label("Allow cord again").click()
    listed(page).to_have_count(5)


def test_the_keyboard_alone_picks_names_asks_and_avoids(visit):
    page = visit("places")
    page.focus("#from")
    page.keyboard.type("ZU")
    expect(page.get_by_role("listbox").get_by_role("option")).to_have_text(["Zürich", "Zug"])
    for key in ["ArrowDown", "ArrowDown", "Enter"]:
        page.keyboard.press(key)
    page.keyboard.type("geneve\n")
    heading(page).to_have_text("Zug to Genève in 2 steps")
    for key in ["Tab", "Tab", "Tab", "Tab", "Enter"]:
        page.keyboard.press(key)
    expect(page.locator("#avoided")).to_contain_text("Zürich")


def test_swap_and_a_random_pair(visit):
    page = visit("places", "Genève", "Zug")
    heading(page).to_contain_text("No path")
    page.get_by_label("Swap").click()
    heading(page).to_have_text("Zug to Genève in 2 steps")
    page.get_by_label("Graph", exact=True).select_option("ladders")
    expect(page.locator(".welcome")).to_contain_text("words")
    page.get_by_text("Random pair").click()
    expect(page.locator("#count")).to_contain_text("shortest path")
    assert page.input_value("#from") in WORDS


def test_an_unknown_name_offers_others(visit):
    page = visit("", "cold", "warn")
    heading(page).to_have_text("Nothing here is called “warn”")
    page.locator(".offers").get_by_text("warm", exact=True).click()
    heading(page).to_have_text("cold to warm in 4 steps")


def test_a_wiki_shows_its_date_its_redirects_and_links_to_its_articles(visit):
    page = visit("wiki", "chai", "Café (drink),(hot);")
    expect(page.locator("#about")).to_contain_text("enwiki as of 2024-06-01")
    expect(page.locator("#verdict")).to_contain_text("“chai” redirects to Tea.")
    link = page.locator("#paths").get_by_role("link", name="Baker's dozen")
    expect(link).to_have_attribute("href", "https://en.wikipedia.org/wiki/Baker's_dozen")
    page.fill("#from", "chai")
    page.fill("#from", "cha")
    expect(page.get_by_role("listbox").get_by_role("option")).to_have_text(["Cha → Tea"])
    heading(visit("wiki", "chai", "Lonely")).to_contain_text("No path")
    expect(page.locator("#verdict")).to_contain_text("“chai” redirects to Tea.")


def test_a_weighted_route_shows_its_lengths(visit):
    page = visit("roads", "a", "c")
    heading(page).to_have_text("a to c: a length of 3.5")
    expect(page.locator("#picture text")).to_have_text(["1.5", "2"])


def test_the_next_routes_are_listed_and_drawn_with_the_rows_that_they_use(visit):
    page = visit("metro", "a", "c")
    rows = page.locator("#steps tbody tr")
    expect(rows).to_have_text(["a → b red 9", "b → c <b>green 1"], use_inner_text=True)
    listed(page).to_contain_text(["Length 5: a → b → c", "Length 18: a → d → c"])
    page.locator("#paths button").nth(1).click()
    expect(page.locator("#picture text")).to_have_text(["9", "9"])
    expect(rows).to_have_text(["a → d grey 2", "d → c 3"], use_inner_text=True)
    page = visit("stops", "a", "c")
    page.locator("#paths button").nth(1).click()
    expect(rows).to_have_text(["a → d grey 2", "d → c 3"], use_inner_text=True)


def test_tied_routes_are_counted_beyond_those_that_are_listed(visit):
    for corner in 1, 4:
        page = visit("lattice", "0-0", f"{corner}-{corner}")
        expect(page.locator("#count")).to_have_text(
            f"{comb(2 * corner, corner)} routes tie for the shortest."
        )


def test_the_count_is_exact_beyond_a_floats_reach(visit):
    page = visit("grid", "0-0", f"{SIDE - 1}-{SIDE - 1}")
    expect(page.locator("#count")).to_have_text(f"{comb(2 * SIDE - 2, SIDE - 1):,} shortest paths")
    expect(page.locator("#caption")).to_contain_text("shows the first")
    page.get_by_text("Show more").click()
    listed(page).to_have_count(40)


def test_names_stay_text_and_fit_a_phone(visit):
    page = visit("hostile", HOSTILE[0], HOSTILE[-1])
    listed(page).to_have_text([" → ".join(HOSTILE)])
    page.set_viewport_size({"width": 320, "height": 600})
    expect(page.locator("#picture")).to_have_attribute("data-layout", "down")
    page.fill("#to", '"')
    expect(page.get_by_role("listbox").get_by_role("option")).to_have_text([HOSTILE[1]])
    assert page.evaluate("document.documentElement.scrollWidth") == 320
    page.keyboard.press("Escape")
    page.get_by_label(f"Avoid {HOSTILE[2]}").click()
    expect(page.locator("#avoided")).to_contain_text(HOSTILE[2])
    assert not page.locator("main img, main script").count()


def test_a_lost_server_is_said_plainly_and_tried_again(visit):
    page = visit("", "cold", "warm")
    page.context.set_offline(True)
    page.get_by_label("Swap").click()
    heading(page).to_have_text("The server cannot be reached")
    page.context.set_offline(False)
    page.get_by_text("Try again").click()
    heading(page).to_have_text("warm to cold in 4 steps")


def test_no_path_blames_the_avoided_names_and_offers_the_other_way_only_where_that_is_true(visit):
    for source, target, avoid, said, way_back in [
        ("Zug", "Genève", "Zürich", "Every path goes through a name that you avoid", False),
        ("Genève", "Zug", "Zürich", "There is none at all", True),
    ]:
        page = visit("places", source, target, avoid=avoid)
        expect(page.locator("#verdict")).to_contain_text(said)
        assert page.get_by_text("Try the other way").count() == way_back
    page.get_by_text("Try the other way").click()
    heading(page).to_have_text("Zug to Genève in 2 steps")
    page = visit("titles", "Straße", "Albert_Einstein")
    expect(page.locator("#verdict p")).to_have_text(["There is none at all."])


def test_a_double_click_avoids_one_name(visit):
    page = visit("", "cold", "warm")
    page.get_by_label("Avoid cord").click()
    listed(page).to_have_count(2)
    box = page.get_by_label("Avoid wold").bounding_box()  # The second half comes late, and on another name.
    page.mouse.move(box["x"] + 5, box["y"] + 5)
    page.mouse.down(click_count=2)
    page.mouse.up(click_count=2)
    assert page.url.count("avoid=") == 1


def test_titles_get_their_spaces_and_other_names_keep_their_underscores(visit):
    page = visit("titles", TITLES[0], TITLES[-1])
    listed(page).to_have_text([" → ".join(TITLES).replace("_", " ")])
    lines = """label => {
        const word = new Range(), text = label.firstChild;
        word.setStart(text, text.data.indexOf(" ") + 1);
        word.setEnd(text, text.length);
        return word.getClientRects().length;
    }"""
    assert page.locator("#picture bdi").nth(1).evaluate(lines) == 1
    heading(visit("titles", "read_csv", "Lonely_Isle")).to_have_text("read_csv to Lonely Isle in 1 step")


def test_two_names_that_are_shown_alike_stay_apart(visit):
    for name, through in ("Two_Names", "Straße"), ("Two Names", "read_csv"):
        page = visit("titles", name, "Lonely_Isle")
        for button in "#swap", "#swap", "#find":
            page.click(button)
        listed(page).to_have_text([f"Two Names → {through} → Lonely Isle"])


def test_a_long_route_and_its_link_are_seen_at_a_glance(visit):
    page = visit("street", "1", "60")
    expect(page.locator("#picture .vertex").last).to_be_in_viewport()
    expect(page.get_by_text("Copy link")).to_be_in_viewport()
    expect(page.locator("#picture text")).to_have_text([f"{1000 + n:,}" for n in range(1, 60)])
    assert not {"-", "–"} & set(page.inner_text("#found"))


@pytest.mark.parametrize("visit", [PHONE], ids=["phone"], indirect=True)
def test_a_tap_shows_the_paths_of_a_name_and_offers_to_avoid_it(visit):
    page = visit("", "cold", "warm")
    page.get_by_label("Avoid wold").tap()
    expect(page.locator(".vertex.lit")).to_have_count(6)
    assert "avoid" not in page.url
    for button in page.locator("button:visible").all():
        assert min(button.bounding_box()[side] for side in ("width", "height")) >= 44
    page.get_by_text("Avoid it").tap()
    expect(page.locator("#avoided")).to_contain_text("wold")
    expect(page.locator("#tapped")).to_be_hidden()


def test_the_typed_name_comes_first_and_a_later_word_is_found(visit):
    for graph, text, offered in ("street", "22", ["22", "220"]), ("titles", "einst", ["Albert Einstein"]):
        page = visit(graph)
        page.fill("#from", text)
        expect(page.get_by_role("listbox").get_by_role("option")).to_have_text(offered)


def test_text_that_is_typed_before_the_graphs_have_come_stays(visit, site):
    page, held = visit(), []
    page.route("**/api/graphs*", lambda route: held.append(route))
    with page.expect_request("**/api/graphs*"):
        page.goto(site)
    page.fill("#from", "col")
    held[0].continue_()
    expect(page.get_by_role("listbox").get_by_role("option")).to_have_text(["cold"])
    assert page.input_value("#from") == "col"


def test_try_again_repeats_a_random_pair_that_failed(visit):
    page = visit("", "cold", "warm")
    page.route("**/api/random*", lambda route: route.abort(), times=1)
    page.get_by_text("Random pair").click()
    heading(page).to_have_text("The server cannot be reached")
    page.route("**/api/random*", lambda route: route.fulfill(json={"from": "card", "to": "ward"}))
    page.get_by_text("Try again").click()
    heading(page).to_have_text("card to ward in 1 step")


def test_a_graph_that_is_imported_again_with_weights_is_followed(browser, serving, write):
    file = write("a b 1", "b c 1", "a c 5")
    cli("import", file, "--name", "roads")
    with serving("-g", "roads") as (_, url), browser.new_page() as page:
        page.goto(f"{url}?from=a&to=c")
        heading(page).to_have_text("a to c in 1 step")
        assert cli("import", file, "--name", "roads", "--weighted").exit_code == 0
        page.click("#find")
        heading(page).to_have_text("a to c: a length of 2")


def test_the_copied_link_names_the_default_graph(visit):
    page = visit("", "cold", "warm")
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.get_by_text("Copy link").click()
    expect(page.get_by_text("Copied")).to_be_visible()
    assert page.evaluate("navigator.clipboard.readText()").endswith("/?graph=ladders&from=cold&to=warm")


def test_another_spelling_is_no_redirect(visit):
    page = visit("titles", "STRASSE", "lonely isle")
    heading(page).to_have_text("Straße to Lonely Isle in 1 step")
    assert "redirect" not in page.inner_text("#verdict")


def test_the_focus_stays_in_the_list_after_the_last_show_more(visit):
    page = visit("grid", "0-0", "3-4")
    page.focus("#more")
    page.keyboard.press("Enter")
    listed(page).to_have_count(comb(7, 3))
    expect(page.locator("#paths li").nth(20)).to_be_focused()


def test_the_page_works_behind_a_proxys_prefix(browser, site, tmp_path):
    with proxy(site.rstrip("/"), tmp_path) as url, browser.new_page() as page:
        page.goto(f"{url}?from=cold&to=warm")
        page.get_by_label("Avoid cord").click()
        listed(page).to_have_count(2)
        assert page.url.startswith(f"{url}/?") and page.locator("h1 img").evaluate("i => i.naturalWidth")


def test_the_token_is_a_browsers_password(browser, serving, write):
    with serving("-g", write("a b"), "--token-file", write("open sesame, please", name="token")) as (_, url):
        page = browser.new_page(http_credentials={"username": "", "password": "open sesame, please"})
        page.goto(f"{url}?from=a&to=b")
        heading(page).to_have_text("a to b in 1 step")
        page.close()
