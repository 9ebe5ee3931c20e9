import pickle
from dataclasses import field, replace

from editor.records import record, unique_record


@record
class Shape:
    size: int
    corners: tuple[int, ...] = field(default_factory=tuple, repr=False)


@record
class Square(Shape):
    pass


@unique_record
class Thing:
    size: int


def test_records_are_equal_by_class_and_fields():
    assert len({Shape(1), Shape(1), Shape(2), Shape(1, (0,)), Square(1)}) == 4
    assert Shape(1) != Square(1) and Shape(1) != (1, ())
    assert replace(Square(1), size=2) == pickle.loads(pickle.dumps(Square(2)))
    assert repr(Square(3)) == "Square(size=3)"


def test_a_unique_record_equals_only_itself():
    assert len({thing := Thing(1), thing, Thing(1)}) == 2
