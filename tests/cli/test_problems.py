import pytest
from pypdf import PdfReader

from tests.support.classes import HANGER
from tests.support.commands import done, refused
from tests.support.trusses import DATA


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_solve_writes_only_json_even_when_it_also_prints():
    ran = done("solve", DATA / "heated-bridge.toml", "--json", "--pdf", "out.pdf")
    assert ran.json["forces"]["BD"] == {"value": -90, "exact": "-90"}
    assert ran.json["answers"]["sag"] == {
        "value": 4.29375,
        "exact": "687/160",
        "unit": "mm",
        "text": "4.29375",
    }
    assert "out.pdf" in ran.err
    assert "4.294" in "".join(page.extract_text() for page in PdfReader("out.pdf").pages)


def test_solve_warns_of_a_unit_slip_and_refuses_a_mechanism(tmp_path):
    square = (DATA / "steel-square.toml").read_text(encoding="utf-8")
    (tmp_path / "soft.toml").write_text(square.replace('"200 GPa"', "200"), encoding="utf-8")
    (tmp_path / "loose.toml").write_text(square.replace("AC = {}", ""), encoding="utf-8")
    assert "unit slip" in done("solve", "soft.toml", "--json").err
    message = refused("solve", "loose.toml", "--pdf", "out.pdf")
    assert all(word in message for word in ("loose.toml", "mechanism", "B and C"))
    assert not (tmp_path / "out.pdf").exists()


def test_the_bank_is_listed_alike_as_text_and_as_json():
    entries, listing = done("bank", "--json").json, done("bank").out
    assert len(entries) >= 20
    assert all(e["title"] and e["topics"] and e["name"] in listing for e in entries)


def test_the_bank_is_filtered_by_topic_and_difficulty():
    def names(*filters):
        return {entry["name"] for entry in done("bank", "--json", *filters).json}

    assert names("--topic", "Fink roof") == {"compound-roof", "fink-roof", "fink-temperature"}
    assert names("--topic", "fink-ROOFS", "--difficulty", "Easy") == {"fink-temperature"}
    assert names("--topic", "fink", "--topic", "statics") == {"compound-roof", "fink-roof"}
    assert {"howe-bridge", "k-bridge"} <= names("--topic", "bridge")
    assert "crane-energy" not in names("--topic", "strain")
    assert "fink-roof" not in done("bank", "--difficulty", "hard").out
    assert "None of" in done("bank", "--topic", "tripod", "--difficulty", "hard").out


def test_an_unknown_filter_is_told_the_known_ones():
    message = refused("bank", "--topic", "bukling")
    assert all(words in message for words in ('Did you mean "buckling"?', "influence lines"))
    assert "easy, medium or hard" in refused("bank", "--difficulty", "tough")


def test_a_copy_from_the_bank_solves_and_is_never_written_over(tmp_path):
    done("bank", "--copy", "wall-bracket")
    assert "tip" in done("solve", "wall-bracket.toml", "--json").json["answers"]
    (tmp_path / "wall-bracket.toml").write_text("edited", encoding="utf-8")
    assert "already there" in refused("bank", "--copy", "wall-bracket")
    assert 'Did you mean "wall-bracket"' in refused("bank", "--copy", "wall-braket")


def test_preview_prints_variants_and_reports_health(tmp_path):
    (tmp_path / "hanger.toml").write_text(HANGER, encoding="utf-8")
    said = done("preview", "hanger.toml", "--count", "2").out
    assert all(word in said for word in ("Health", "sag", "hanger-preview.pdf"))
    text = "".join(page.extract_text() for page in PdfReader("hanger-preview.pdf").pages)
    assert ("Variant 2" in text, "Variant 3" in text) == (True, False)


def test_an_assignment_is_not_mistaken_for_a_faulty_truss(tmp_path):
    done("new", tmp_path)
    for name in ("solve", "preview"):
        assert "this is an assignment" in refused(name, tmp_path / "assignment.toml")
