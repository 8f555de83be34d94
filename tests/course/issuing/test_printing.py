import io

import pytest
from pypdf import PdfReader

from autograder.course.issuing import printing
from tests.support.classes import RANDOM, SQUARE_KEY, Course, contents, key_values
from tests.support.commands import done, refused


def text(path):
    return "".join(page.extract_text() for page in PdfReader(io.BytesIO(path.read_bytes())).pages)


def written(folder):
    """A file that is written again is a new file."""
    return {path.name: (path.stat().st_ino, path.stat().st_mtime_ns) for path in folder.iterdir()}


def test_a_rerun_prints_only_what_is_new_missing_or_cut_short(tmp_path):
    course = Course(tmp_path, RANDOM)
    done(*course.generating)
    handouts = course.out / "handouts"
    whole, first = contents(handouts), written(handouts)
    (handouts / "ben.pdf").unlink()
    (handouts / "cai.pdf").write_bytes(whole["cai.pdf"][:500])
    course.enrol(["ann", "ben", "cai", "dee"])
    assert "3 made now, 1 already up to date" in done(*course.generating).out
    assert written(handouts)["ann.pdf"] == first["ann.pdf"]
    assert contents(handouts) == whole | {"dee.pdf": (handouts / "dee.pdf").read_bytes()}


def test_handouts_give_away_neither_an_answer_nor_the_seed(tmp_path):
    course = Course(tmp_path, RANDOM, ["ann"])
    done(*course.generating, "--html")
    done("solutions", course.out)
    sag = f"{key_values(course.key()['ann'])['1:sag']:.4g}"
    handout, page = course.out / "handouts" / "ann.pdf", course.out / "handouts-html" / "ann.html"
    assert sag in text(course.out / "solutions" / "ann.pdf")
    assert sag not in text(handout)
    assert b"quiet-heron" not in handout.read_bytes() + page.read_bytes()


def test_new_words_are_printed_and_announced(tmp_path):
    course = Course(tmp_path, RANDOM, ["ann"])
    done(*course.generating)
    (tmp_path / "words").mkdir()
    (tmp_path / "words" / "sheet.toml").write_text('name = "Nombre"', encoding="utf-8")
    course.set(RANDOM, 'due = 2027-03-02\nwording = "words"\npaper = "letter"')
    assert "the due date, the paper size and the wording" in done(*course.generating).out
    handout = course.out / "handouts" / "ann.pdf"
    assert "2 March 2027" in text(handout)
    assert PdfReader(handout).pages[0].mediabox.width == 612
    (tmp_path / "words" / "sheet.toml").unlink()
    done("solutions", course.out)
    assert "Nombre" in text(course.out / "solutions" / "ann.pdf")


def test_the_class_file_comes_in_volumes_and_keeps_up_with_late_students(tmp_path, monkeypatch):
    monkeypatch.setattr(printing, "STUDENTS_PER_VOLUME", 2)
    course = Course(tmp_path, RANDOM, ["ann"])
    done(*course.generating, "--merged")
    course.enrol(["ann", "ben", "cai"])
    done(*course.generating)
    files = [course.out / name for name in ("all-handouts.pdf", "all-handouts-2.pdf")]
    assert [[mark.title for mark in PdfReader(file).outline] for file in files] == [
        ["Student ann (ann)", "Student ben (ben)"],
        ["Student cai (cai)"],
    ]


def test_awkward_ids_get_files_of_their_own_inside_the_folder(tmp_path):
    course = Course(tmp_path, RANDOM, ["../x", "CON", "ab", "AB"])
    done(*course.generating)
    files = list(tmp_path.rglob("*.pdf"))
    assert {file.parent for file in files} == {course.out / "handouts"}
    assert len({file.name.casefold() for file in files} - {"con.pdf"}) == 4


@pytest.fixture
def graded(tmp_path):
    course = Course(tmp_path, ids=["ann", "ben"]).issued()
    done("grade", course.out, course.answers(ann={"1:sag": "9"}), "--withhold")
    return course


def test_withholding_lasts_until_it_is_lifted_and_always_covers_the_missing(graded):
    def shows_key(id):
        return SQUARE_KEY["1:across"] in text(graded.out / "feedback" / f"{id}.pdf")

    graded.override("ann", "--field", "sag", "--score", "1", "--reason", "a fair try")
    assert "a fair try" in text(graded.out / "feedback" / "ann.pdf")
    assert not shows_key("ann")
    done("grade", graded.out, "--reveal")
    assert (shows_key("ann"), shows_key("ben")) == (True, False)


def test_feedback_with_old_marks_is_never_left_to_be_handed_back(graded):
    before = written(graded.out / "feedback")
    assert "Removed 1" in done("grade", graded.out, graded.answers(ann=SQUARE_KEY), "--no-pdf").out
    assert written(graded.out / "feedback") == {"ben.pdf": before["ben.pdf"]}


def test_one_students_solution_and_the_markers_key(tmp_path):
    course = Course(tmp_path).issued()
    done("solutions", course.out, "--student", "Student ben")
    assert list(contents(course.out / "solutions")) == ["ben.pdf"]
    assert 'Did you mean "ben"' in refused("solutions", course.out, "--student", "benn")
    done("key", course.out, "--pdf", tmp_path / "key.pdf")
    assert text(tmp_path / "key.pdf").count("0.5828") == 3
    assert "no PDF" in refused("key", course.out, "--pdf", course.out / "record.sqlite")
