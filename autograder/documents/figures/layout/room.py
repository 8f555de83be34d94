"""The space that a figure has used up. Everything in it counts as a rectangle at some angle."""

# Left, right, bottom and top, then the centre, the direction and half the length and breadth.
Block = tuple[float, float, float, float, tuple[complex, complex, float, float]]


def block(centre: complex, turn: complex, long: float, broad: float) -> Block:
    """`long` and `broad` are half its size along and across the unit vector `turn`."""
    c, s, x, y = abs(turn.real), abs(turn.imag), centre.real, centre.imag
    wide, tall = long * c + broad * s, long * s + broad * c
    return x - wide, x + wide, y - tall, y + tall, (centre, turn, long, broad)


def line_block(start: complex, end: complex, weight: float) -> Block:
    span = end - start
    length = abs(span)
    turn = span / length if length else 1
    return block((start + end) / 2, turn, (length + weight) / 2, weight / 2)


def touches(one: Block, others: list[Block]) -> bool:
    """Whether a rectangle overlaps any other, by separating axes. It is unrolled for speed."""
    left, right, bottom, top, (centre, turn, a, b) = one
    back = turn.conjugate()
    for other in others:
        if other[0] > right or other[1] < left or other[2] > top or other[3] < bottom:
            continue
        middle, way, long, broad = other[4]
        twist, apart = way * back, middle - centre
        c, s = abs(twist.real), abs(twist.imag)
        theirs = apart * way.conjugate()
        if abs(theirs.imag) > broad + a * s + b * c or abs(theirs.real) > long + a * c + b * s:
            continue
        ours = apart * back
        within_breadth = abs(ours.imag) <= b + long * s + broad * c
        if within_breadth and abs(ours.real) <= a + long * c + broad * s:
            return True
    return False
