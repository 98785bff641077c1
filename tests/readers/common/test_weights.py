import pytest

from actors._errors import InputError
from actors._text.options import ReadOptions

WEIGHTED = [("a", "b", 1.5), ("b", "c", 0)]


@pytest.mark.parametrize(
    ("text", "weight"),
    [
        ("a b 1.5\nb c 0\n", True),
        ("a b 15e-1 1700000000\nb c -0 1700000001\n", True),
        ("a b 1,5\nb c 0\n", True),
        ('a,b,"1,5"\r\nb,c, 0.0 \r\n', True),
        ("a -> b 1.5\nb -> c 0\n", True),
        ("from;to;km\na;b;1,5\nb;c;0\n", "km"),
        ("x;y;kind;KM\na;b;road;1,5\nb;c;road;0\n", "km"),
        ("from,to,year,Weight\na,b,1999,1.5\nb,c,1999,0\n", True),
        ("from,to,km,year\na,b,1.5,1999\nb,c,0,1999\n", True),
        ("id,from,to,kind,km\n1,a,b,x,1.5\n2,b,c,x,0\n", True),
        (",from,to,km\n0,a,b,1.5\n1,b,c,0\n", True),
        ("a b 9 1.5\nb c 9 0\n", "4"),
        (":START_ID,:END_ID,:TYPE,cost:float\na,b,R,1.5\nb,c,R,0\n", "cost"),
        (":START_ID,:END_ID,:TYPE,cost:float\na,b,R,1.5\nb,c,R,0\n", "cost:float"),
        ("a b {'weight': 1.5, 'year': 3}\nb c {'year': 4, 'weight': np.float64(0.0)}\n", True),
        ("from,to,km\na,b,1.5\nfrom,to,km\nb,c,0\n", True),
    ],
)
def test_weight_is_found_and_read(load, text, weight):
    assert load(text, weight=weight).weighted == WEIGHTED
    assert load(text).weighted is None and "--weighted" in load(text).notes


def test_row_without_a_weight_counts_one_in_a_sum(load):
    assert load("a b 7\na b\n", repeats="sum").weighted == [("a", "b", 1), ("a", "b", 7)]
    assert load("a,b\na,b\n", repeats="sum", weight=True).weighted == [("a", "b", 1)] * 2
    assert load("from,to,kind\na,b,x\n", repeats="sum").weighted == [("a", "b", 1)]
    assert load("a b 2\n", "a b\n", repeats="sum").weighted == [("a", "b", 1), ("a", "b", 2)]


@pytest.mark.parametrize(
    "bad", ["-1", "nan", "inf", "1e999", "high", "1_0", "0x1", "1.2.3", "", str(2**53 + 1)]
)
@pytest.mark.parametrize("above", [0, 2, 200_000])
def test_bad_weight_is_refused_with_its_line(load, bad, above):
    with pytest.raises(InputError, match=f"line {above + 1}: .*weight"):
        load("a b 1\n" * above + f"a b {bad}\n", weight=True)


def test_whole_weights_are_exact_up_to_the_limit(load):
    assert load(f"a b {2**53}\n", weight=True).weighted == [("a", "b", 2**53)]
    assert "rounded" in load(f"a b {2**53}\nb c 2\n", weight=True).notes


@pytest.mark.parametrize(
    ("text", "weight", "cause"),
    [
        ("from,to,km\na,b,1\n", "miles", "'miles'.*from, to, km"),
        ("a b 1\n", "2", "names an end"),
        ("a;b;1.500\n" + "a;b;1\n" * 200_000 + "b;c;2,5\n", True, "line 1.*thousands"),
        ("a b 1\n", "km", "no header"),
        ("from,to\na,b\n", True, "no weights"),
        ("id,from,to,km,toll\n1,a,b,1,2\n", True, "km or toll"),
        ("from,to,km\na,b,1,5\n", True, "line 2.*comma"),
        ("a;b;1,500\nb;c;2.5\n", True, "line 1.*thousands"),
        ("a;b;1.500\nb;c;2,5\n", True, "line 1.*thousands"),
        ("cat\ncot\n", True, "no weights"),
    ],
    ids=lambda value: str(value)[:24],
)
def test_unclear_weight_is_refused(load, text, weight, cause):
    with pytest.raises(InputError, match=cause):
        load(text, weight=weight)


def test_comma_that_may_set_off_thousands_is_mentioned(load):
    assert "thousands" in load("a;b;1,500\n", weight=True).notes
    assert "thousands" not in load("a;b;1,500\nb;c;2,5\n", weight=True).notes


def test_options_come_back_from_json_of_any_age():
    assert ReadOptions.from_json([None, True, *[None] * 4, False, None, None]) == ReadOptions(undirected=True)
    assert ReadOptions.from_json(list(ReadOptions(names=["a"]))) == ReadOptions(names=("a",))
