"""A view as a drawing that fits its frame: the largest tidy scale and type that leave room."""

from collections.abc import Callable, Mapping
from functools import lru_cache, partial
from itertools import pairwise
from typing import Any, NamedTuple

from autograder.documents.figures.describe import describe
from autograder.documents.figures.drawing import Drawing
from autograder.documents.figures.geometry import scale_within
from autograder.documents.figures.layout.plan import FlatTruss, plan_of
from autograder.documents.figures.layout.scene import Scene
from autograder.documents.figures.layout.sketch import Sketch
from autograder.documents.figures.parts.members import route
from autograder.documents.figures.views import whole
from autograder.documents.figures.views.deflected import deflected, mechanism
from autograder.documents.figures.views.forces import forces
from autograder.documents.figures.views.influence import influence
from autograder.documents.figures.views.joint import joint_body
from autograder.documents.figures.views.section import section, section_box
from autograder.wording import STANDARD, Wording
from autograder.working import views
from autograder.working.views import View


class _Drawer(NamedTuple):
    """`margins` is a first guess at the room needed round the truss, across plus j times up."""

    kind: str
    draw: Callable[[Scene, Any], None]
    margins: complex


class _Fitted(NamedTuple):
    """A drawn scene, with the lower left corner and the size of its outline."""

    scene: Scene
    corner: complex
    span: complex


_DRAWERS: Mapping[type, _Drawer] = {
    views.Setup: _Drawer("setup", whole.setup, 85 + 85j),
    views.FreeBody: _Drawer("free_body", whole.free_body, 105 + 90j),
    views.Released: _Drawer("released", whole.released, 60 + 70j),
    views.Freedoms: _Drawer("freedoms", whole.freedoms, 60 + 70j),
    views.Forces: _Drawer("forces", forces, 85 + 90j),
    views.Cut: _Drawer("cut", section, 100 + 90j),
    views.Deflected: _Drawer("deflected", deflected, 50 + 65j),
    views.Mechanism: _Drawer("mechanism", mechanism, 60 + 70j),
    views.Influence: _Drawer("influence", influence, 50 + 160j),
    views.JointBody: _Drawer("joint", joint_body, 0j),
}
_TYPICAL_MEMBER, _SHORTEST_MEMBER, _NARROWEST_STEP, _LEAST_DIAGONAL = 78.0, 44.0, 27.0, 170.0
# Type sizes, and how far the truss may grow past its natural size to make room for labels.
_ATTEMPTS = ((9.5, 1.0), (8.5, 1.35), (7.5, 2.0))
_EDGE = 1 + 1j
_SLIGHT_ZOOM = 0.94  # Shrinking the whole figure this much does not show, and saves a redraw.


def draw(view: View, width: float, height: float, wording: Wording = STANDARD) -> Drawing:
    """`width` and `height` are the most that it may take, in points."""
    plan = plan_of(view.truss)
    frame = complex(width, height)
    tried = []
    for size, growth in _ATTEMPTS[-1:] if plan.crowded else _ATTEMPTS:
        tried.append(_fitted(view, plan, frame, size, growth, wording))
        if not _untidiness(tried[-1]):
            break
    scene, corner, span = min(tried, key=_untidiness)
    best = scene.sketch
    zoom = _zoom(span, frame)
    return Drawing(
        min(width, span.real * zoom),
        min(height, span.imag * zoom),
        corner,
        zoom,
        tuple(best.lines),
        tuple(best.labels),
        best.left_out,
        partial(describe, view, _DRAWERS[type(view)].kind, plan, wording),
        scene.at,
        partial(route, scene),
    )


def _untidiness(tried: _Fitted) -> int:
    sketch = tried.scene.sketch
    return sketch.leaders_used + 2 * sketch.left_out


def _fitted(
    view: View, plan: FlatTruss, frame: complex, size: float, growth: float, wording: Wording
) -> _Fitted:
    drawer = _DRAWERS[type(view)]
    low, high = section_box(plan, view) if isinstance(view, views.Cut) else plan.box
    body, margins = high - low, drawer.margins
    scale = min(growth * _natural_scale(plan), _largest_scale(body, frame, margins))
    for _ in range(3):
        sketch = Sketch(size, frame.real, wording, leaders=not plan.crowded)
        scene = Scene(view.truss, plan, sketch, scale)
        drawer.draw(scene, view)
        corner, span = _outline(sketch)
        smaller = _largest_scale(body, frame, span - body * scale)
        if not margins or _zoom(span, frame) >= _SLIGHT_ZOOM or smaller > 0.99 * scale:
            break
        scale = smaller
    return _Fitted(scene, corner, span)


@lru_cache(maxsize=8)
def _natural_scale(plan: FlatTruss) -> float:
    """The scale for a frame with room to spare, so that one truss's figures are all alike."""
    usual, (low, high) = _TYPICAL_MEMBER / plan.typical, plan.box
    steps = pairwise(plan.chains[0].stations if plan.chains else ())
    roomy = [_SHORTEST_MEMBER / plan.shortest, *(_NARROWEST_STEP / (b - a) for a, b in steps)]
    return max(usual, min(max(roomy), 1.7 * usual), _LEAST_DIAGONAL / (abs(high - low) or 1))


def _largest_scale(body: complex, frame: complex, margins: complex) -> float:
    """The largest scale that leaves these margins. The truss keeps a fair share of any frame."""
    across = max(frame.real - margins.real, 0.45 * frame.real)
    up = max(frame.imag - margins.imag, 0.45 * frame.imag)
    return scale_within(body, complex(across, up))


def _outline(sketch: Sketch) -> tuple[complex, complex]:
    """The lower left corner, and the size."""
    low, high = sketch.bounds()
    return low - _EDGE, high - low + 2 * _EDGE


def _zoom(span: complex, frame: complex) -> float:
    return min(1.0, frame.real / span.real, frame.imag / span.imag)
