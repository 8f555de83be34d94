import os
import shlex

import pytest

from autograder.course.quoting import quoted


def test_only_what_needs_quotes_gets_them():
    assert (
        quoted("grade", "élève/hw4", "my files", "O'Neil") == 'grade élève/hw4 "my files" "O\'Neil"'
    )


@pytest.mark.skipif(os.name == "nt", reason="the rules of a POSIX shell")
def test_a_shell_reads_the_words_back_and_expands_nothing():
    words = ["a b", 'say "x"', "back\\slash", "", "a;b&c", "*"]
    assert shlex.split(quoted(*words)) == words
    assert quoted("$HOME", "`x`") == "'$HOME' '`x`'"
