from hypothesis import given
from hypothesis import strategies as st

from api.web.maps import HEIGHT, WIDTH, frame_around


@given(st.lists(st.tuples(st.floats(-90, 90), st.floats(-180, 180)), min_size=1, max_size=6))
def test_every_place_lies_on_the_map(points):
    frame = frame_around(points, 2)
    assert all(0 <= frame.x(longitude) <= WIDTH and 0 <= frame.y(latitude) <= HEIGHT for latitude, longitude in points)


def test_places_on_both_sides_of_the_date_line_are_shown_together():
    fiji, samoa = (-18.1, 178.4), (-13.8, -171.8)
    frame = frame_around([fiji, samoa], 2)
    assert frame.across < 20 and frame.x(fiji[1]) < frame.x(samoa[1])
