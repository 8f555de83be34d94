"""Sharing a column of slices among pages, with neither stranded lines nor large gaps."""

from collections.abc import Iterable, Iterator, Sequence

from autograder.documents.model import NewPage
from autograder.documents.pdf.slices import Keep, Slice, bottoms

# A gap up to this, in points, is better than parting slices that would rather stay together.
_FAIR_GAP, _FAIR_GAP_BEFORE_A_PROBLEM = 70.0, 310.0
_SMALL_GAP = 60.0
# As shares of a page: the least that a last page should hold, and that the one before must keep.
_LEAST_LAST, _LEAST_BEFORE = 0.2, 0.4
_TIGHTEST = 0.4  # The least share of its usual size that a space between blocks may have.


def paginate(column: Iterable[Slice | NewPage], depth: float) -> list[list[Slice]]:
    pages: list[list[Slice]] = []
    run: list[Slice] = []
    for opening, roomy in _runs(column):
        run = [_respaced(part, _TIGHTEST) for part in roomy]
        apart = [*pages, *_pages(list(run), depth)]
        if opening.optional and pages:
            apart = min(apart, [*pages[:-1], *_pages([*pages[-1], *run], depth)], key=len)
        pages = apart
    if len(pages) > 1 and len(pages[-1]) < len(run):
        pages[-2:] = _evened(pages[-2], pages[-1], depth)
    return [_opened_up(page, depth) for page in pages]


def _evened(before: list[Slice], last: list[Slice], depth: float) -> list[list[Slice]]:
    """A last page with only a few lines takes over the step before them."""
    in_a_table = any(part.header is not None for part in last[:2])
    if in_a_table or bottoms(last)[-1] >= _LEAST_LAST * depth:
        return [before, last]
    ends = bottoms(before)
    for count in range(len(before) - 1, 0, -1):
        if ends[count - 1] < _LEAST_BEFORE * depth:
            break
        longer = [*before[count:], *last]
        if before[count - 1].keep == Keep.FREE and bottoms(longer)[-1] >= _LEAST_LAST * depth:
            return [before[:count], longer]
    return [before, last]


def _opened_up(page: list[Slice], depth: float) -> list[Slice]:
    """Pages are filled with their spaces closed up. Each gets back what it has room for."""
    ink = sum(part.height for part in page)
    spaces = bottoms(page)[-1] - ink
    factor = min(1 / _TIGHTEST, (depth - ink - 0.01) / spaces) if spaces > 0.01 else 1
    return [_respaced(part, max(1, factor)) for part in page]


def _respaced(part: Slice, factor: float) -> Slice:
    if not (part.before or part.after):
        return part
    return part.clear_by(part.before * factor, part.after * factor)


def _runs(column: Iterable[Slice | NewPage]) -> list[tuple[NewPage, list[Slice]]]:
    runs: list[tuple[NewPage, list[Slice]]] = [(NewPage(), [])]
    for part in column:
        if isinstance(part, NewPage):
            runs.append((part, []))
        else:
            runs[-1][1].append(part)
    return [run for run in runs if run[1]]


def _pages(slices: list[Slice], depth: float) -> Iterator[list[Slice]]:
    while slices:
        if slices[0].header is not None:
            slices.insert(0, slices[0].header.holding(Keep.ALWAYS))
        count = _break(slices, depth)
        if count < len(slices):
            count = _floated(slices, count, depth) or count
        yield slices[:count]
        del slices[:count]


def _break(slices: Sequence[Slice], depth: float) -> int:
    """How many slices go on this page."""
    ends = bottoms(slices, depth)
    if len(ends) == len(slices):
        return len(slices)

    def last(firmest: Keep) -> int:
        return next((n for n in range(len(ends), 0, -1) if slices[n - 1].keep <= firmest), 0)

    free = last(Keep.FREE)
    major = (slices[free].bookmark or ("", 0))[1] == 1
    if free and depth - ends[free - 1] <= (_FAIR_GAP_BEFORE_A_PROBLEM if major else _FAIR_GAP):
        return free
    # Two at least, so that a repeated header never has a page to itself.
    return last(Keep.RATHER) or min(len(slices), max(len(ends), 2))


def _floated(slices: list[Slice], count: int, depth: float) -> int | None:
    """Lets the text after a figure fill the page that it missed, up to a heading or a figure."""
    if not slices[count].floats or depth - bottoms(slices[:count])[-1] < _SMALL_GAP:
        return None
    stops = (n for n in range(count + 1, len(slices)) if slices[n].bookmark or slices[n].floats)
    passing = slices[count + 1 : next(stops, len(slices))]
    fitting = passing[: len(bottoms([*slices[:count], *passing], depth)) - count]
    while fitting and fitting[-1].keep != Keep.FREE:
        fitting.pop()
    slices[count : count + len(fitting) + 1] = [*fitting, slices[count]]
    return count + len(fitting)
