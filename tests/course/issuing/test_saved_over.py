from pypdf import PdfWriter

from tests.support.classes import Course
from tests.support.commands import done


def fill_in_place(path, answer):
    writer = PdfWriter(clone_from=path)
    writer.update_page_form_field_values(None, {"1:sag": answer})
    writer.write(path)
    return path.read_bytes()


def test_adding_a_student_never_destroys_a_handout_that_was_filled_in_where_it_lay(tmp_path):
    course = Course(tmp_path)
    done(*course.generating)
    handout, aside = course.out / "handouts" / "ann.pdf", course.out / "saved-over"
    blank, first = handout.read_bytes(), fill_in_place(handout, "9")
    course.enrol(["ann", "ben", "cai", "dee"])
    assert "may hold a student's answers" in " ".join(done(*course.generating).err.split())
    assert handout.read_bytes() == blank

    second = fill_in_place(handout, "0.3")
    done(*course.generating)
    assert (aside / "ann.pdf").read_bytes() == first
    assert (aside / "2" / "ann.pdf").read_bytes() == second
    graded = done("grade", course.out, aside / "2" / "ann.pdf", "--json", "--no-pdf").json
    assert graded["students"][0]["fields"]["1:sag"]["verdict"] == "correct"


def test_a_handout_that_is_untouched_or_cut_short_is_not_set_aside(tmp_path):
    course = Course(tmp_path)
    done(*course.generating)
    handout = course.out / "handouts" / "ann.pdf"
    handout.write_bytes(handout.read_bytes()[:500])
    done(*course.generating)
    assert not (course.out / "saved-over").exists()
