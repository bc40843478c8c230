import random
from pathlib import Path

import pytest

from zipsort import ConfigError
from zipsort.postal.country import load_country
from zipsort.postal.directory import load_directory
from zipsort.postal.plan import load_plan

EXAMPLE = Path(__file__).parents[2] / "examples" / "us-plan.csv"
HEADER = "from,to,bin\n"


@pytest.fixture
def plan_of(tmp_path):
    def load(text, country="US", encoding="utf-8"):
        path = tmp_path / "plan.csv"
        path.write_bytes(text.encode(encoding))
        return load_plan(path, load_country(country))

    return load


def bins(plan, codes):
    return [plan.bin_for(code) for code in codes.split()]


def test_without_a_plan_the_bin_is_the_first_digit():
    plan = load_plan(None, load_country("IN"), "hand")
    assert bins(plan, "462003 999999 100000") == ["4", "9", "1"]
    assert (plan.reject_bin, plan.bins) == ("hand", tuple("0123456789"))


def test_the_most_specific_row_wins_in_any_order(plan_of, caplog):
    rows = ["7,,region", "75,77,near", "774,,town", "77403,,firm", "00000,89999,rest"]
    for seed in range(10):
        random.Random(seed).shuffle(rows)
        found = bins(plan_of(HEADER + "\n".join(rows)), "70000 77999 77404 77403 00000 90000")
        assert found == ["region", "near", "town", "firm", "rest", None]
    assert not caplog.messages


def test_longer_prefixes_win_where_rows_cross(plan_of):
    plan = plan_of(HEADER + "0,1,east\n2,,south\n195,205,capital")
    assert bins(plan, "19499 19500 20599 20600") == ["east", "capital", "capital", "south"]


@pytest.mark.parametrize(
    "text",
    [
        "from;to;bin\r\n01;09;Łódź, Süd\r\n40-0;;B\r\n",
        "From\tTO\tBin\n01\t09\tŁódź, Süd\n40 0\t\tB",
        'sep=;\nPlan "2", with notes;;\n;;\nbin;from;to;note\nŁódź, Süd;01;09;x\n\n;;;\nB;400;;',
        ' from , to , bin \n "01" , 09 , "Łódź, Süd" \n# a "comment\nPL-40-0xx,,B,,',
        'from,to,bin\n="01",\'09,"Łódź,\xa0Süd"\nfrom,to,bin\n40-000,40-099,B\n40-0*,,b',
        "#;from;to;bin\n1;０１;０９;Łódź, Süd\n2;400.0;400,00;B",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_every_way_of_saving_gives_the_same_plan(plan_of, text, encoding):
    plan = plan_of(text, "PL", encoding)
    assert plan.bins == ("Łódź, Süd", "B")
    assert bins(plan, "00999 01000 09999 40017 40100") == [None, *[plan.bins[0]] * 2, "B", None]


def test_a_guessed_code_page_is_reported_where_it_names_a_bin(plan_of, caplog):
    assert plan_of(HEADER + "9,,Łódź", "PL", "cp1250").bins == ("Łódź",)
    assert "line 2" in caplog.text
    assert "cp1250" in caplog.text


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no header"),
        ("100,149,A", "no header"),
        (HEADER, "no rows"),
        ("from,til,bin\n1,2,A", "line 1: .*from, til, bin"),
        ("from,to,bin,bin\n1,2,A,B", "line 1"),
        (HEADER + "1,,A\n\n1,,B", "line 4: .*conflicts with line 2"),
        (HEADER + "10,15,A\n14,29,B", "line 3: .*conflicts with line 2"),
        (HEADER + "1O,,A", "line 2: '1O'"),
        (HEADER + "10-14,,A", "line 2: .*range"),
        (HEADER + "100011,,A", "line 2: .*1 to 5 digits"),
        (HEADER + "1.0E+04,,A", "line 2"),
        (HEADER + ",5,A", "line 2"),
        (HEADER + "5,3,A", "line 2: .*swap"),
        (HEADER + "5,6,", "line 2: the bin is empty"),
        (HEADER + "5,6,A\x1bi", "line 2: .*control"),
        (HEADER + "5,6,Boston, MA", "line 2: more cells"),
        (HEADER + '5,6,"A\n7,8,B', "line 2: a quotation mark"),
    ],
)
def test_a_fault_is_named_with_its_line(plan_of, text, message):
    with pytest.raises(ConfigError, match=f"plan.csv.*{message}"):
        plan_of(text)


@pytest.mark.parametrize(
    "rows",
    [
        "1067,,Dresden\n10115,,Berlin",
        "5,119,East",
        "501,10001,East",
        "1,9,A\n10,99,B",
        "1000,1999,A\n10000,19999,B",
    ],
)
def test_lost_leading_zeros_are_not_guessed_at(plan_of, rows):
    with pytest.raises(ConfigError, match=r"line 2: .*leading zeros"):
        plan_of(HEADER + rows)


@pytest.mark.parametrize("rows", ["10,27,A\n100,149,B", "1067,,A\n2108,,B", "1067,,A\n01069,,B"])
def test_a_row_that_makes_sense_either_way_gets_a_warning(plan_of, caplog, rows):
    assert plan_of(HEADER + rows).bins == ("A", "B")
    assert "line 2" in caplog.text


def test_a_star_or_a_country_without_leading_zeros_settles_it(plan_of, caplog):
    assert bins(plan_of(HEADER + "1067*,,A\n10115,,B"), "10679 01067") == ["A", None]
    assert bins(plan_of(HEADER + "46200,,A\n110001,,B", "IN"), "462003") == ["A"]
    assert not caplog.messages


def test_random_plans_agree_with_longest_prefix_matching(plan_of):
    rng = random.Random(1)

    def digits(count):
        return "".join(rng.choices("012", k=count))

    for _ in range(50):
        table = {digits(rng.randint(1, 5)): rng.choice("ABC") for _ in range(12)}
        plan = plan_of(HEADER + "".join(f"{start}*,,{name}\n" for start, name in table.items()))
        for code in (digits(5) for _ in range(30)):
            assert plan.bin_for(code) == table.get(
                max(filter(code.startswith, table), key=len, default=None)
            )


def test_any_text_gives_a_plan_or_a_config_error(plan_of):
    rng = random.Random(2)
    pieces = [*"0159,,,;\"'\n\n -*.x#=\t²٣", "A", "10", "US"]
    loaded = 0
    for _ in range(600):
        row = list("10,19,A\n2,,B")
        for _ in range(rng.randint(1, 4)):
            row[rng.randrange(len(row))] = rng.choice(pieces)
        try:
            loaded += bool(plan_of(HEADER + "".join(row)).bins)
        except ConfigError as error:
            assert "plan.csv" in str(error)
    assert 0 < loaded < 600


def test_the_example_covers_every_real_code(shared, caplog):
    country = load_country("US")
    plan = load_plan(EXAMPLE, country)
    assert all(map(plan.bin_for, load_directory(shared / "directories" / "us.csv", country)))
    assert bins(plan, "02139 02134 94103") == ["Cambridge", "Boston other", "California"]
    assert not caplog.messages
