"""The protocol alone, on bytes. The opening is what LibreOffice 7.4 sent, with shorter identifiers; the rest is built
by hand in the same way. test_libreoffice.py has the real program at the other end."""

import io
import struct

import pytest

from xl_acoustics.hosts.libreoffice import urp

OPENING = [
    b"\xf8\x04\x96\x00\x00'com.sun.star.bridge.XProtocolProperties\x15UrpProtocolProperties\x00\x00"
    b"\x02T0\x00\x00\x17\xb1\x8e\x8b",
    b"\x05\x01\x0eCurrentContext\x00",
    b"\xf8\x00\x96\x00\x01\x1bcom.sun.star.uno.XInterface\x06worker\x00\x01\x02T1\x00\x01\x03ctx\x00\x02\x16\x00\x01",
    b"\x00\x00\x00\x02\x96\x00\x02\x1fcom.sun.star.script.XInvocation",
    b"\xe0\x00\x16\x00\x02\x00\x00\x02\x96\x00\x03\x1dcom.sun.star.beans.XExactName",
    b"\xe0\x08\x16\x00\x02\x00\x00\x02\x06answer",
    b"\x07\x00\x00\x02\x06answer",
]
CALLED = b"\x00\x00\x02\x06answer"  # the cached context, and the method's name
INVOKE, RELEASE = b"\x04" + CALLED, b"\x02"
ON_T0, ON_T1 = b"\x88\x02T0\xff\xff", b"\x88\x02T1\xff\xff"  # the header of a reply
ONE, NO_CHANGES = b"\x0b\x3f\xf0\0\0\0\0\0\0", b"\0\0"


def block(*messages):
    return struct.pack(">II", sum(map(len, messages)), len(messages)) + b"".join(messages)


def exchange(*blocks, answer=1.0):
    """After the opening: the arguments of each call, and the blocks that are sent back."""
    calls, sent = [], []

    def invoke(*arguments):
        calls.append(arguments)
        return answer

    urp.serve(io.BytesIO(b"".join([*map(block, OPENING), *blocks])).read, sent.append, invoke)
    return calls, sent[len(OPENING) :]


def test_the_opening_offers_one_object_on_which_any_name_is_a_method():
    sent = []
    urp.serve(io.BytesIO(b"".join(map(block, OPENING))).read, sent.append, pytest.fail)
    assert sent == [
        block(ON_T0 + b"\0\0\0\x01"),
        block(ON_T0),
        block(ON_T1 + b"\x96\xff\xff\x1bcom.sun.star.uno.XInterface\x06worker\xff\xff"),
        block(ON_T1 + b"\x96\xff\xff\x1fcom.sun.star.script.XInvocation\x06worker\xff\xff"),
        *(block(ON_T1 + byte) for byte in (b"\0", b"\0", b"\x01")),  # no such interface; no property; a method
    ]


@pytest.mark.parametrize(
    ("given", "value"),
    [
        (b"\0", None),
        (b"\x02\x01", 1.0),
        (b"\x03\xff", -1.0),
        (b"\x04\xff\xfe", -2.0),
        (b"\x06\0\x01\0\0", 65536.0),
        (b"\x0b\x3f\xb9\x99\x99\x99\x99\x99\x9a", 0.1),
        (b"\x0c\x05R\xe2\x80\xb2w", "R′w"),
        (b"\x0c\0", ""),
        (b"\x0c\xfe" + b"x" * 254, "x" * 254),
        (b"\x0c\xff\0\0\0\xff" + b"x" * 255, "x" * 255),
        (b"\x94\0\x05\x0a[][]double\x02\x01" + ONE[1:] + b"\x01\xc0\x04\0\0\0\0\0\0", [[1.0], [-2.5]]),
        (b"\x94\xff\xff\x07[][]any\x02\x02\0\x0c\x01a\x02" + ONE + b"\0", [[None, "a"], [1.0, None]]),
    ],
)
def test_an_argument_arrives_as_a_cell_holds_it(given, value):
    calls, _ = exchange(block(INVOKE + b"\x02" + given + b"\x0c\x04last"))
    assert repr(calls) == repr([(value, "last")])  # repr tells 1 from 1.0


def test_a_type_is_remembered_by_its_slot_until_another_takes_it():
    arguments = (
        b"\x94\0\x05\x08[]string\x01\x01a",
        b"\x14\0\x05\x01\x01b",
        b"\x94\0\x05\x07[]short\x01\0\x07",
        b"\x14\0\x05\x01\0\x08",
    )
    calls, _ = exchange(*(block(INVOKE + b"\x01" + each) for each in arguments))
    assert calls == [(["a"],), (["b"],), ([7],), ([8],)]


def test_an_answer_is_packed_exactly():
    """An error is a NaN whose last bits are its number."""
    not_measured = b"\x7f\xf8\0\0\0\0\x7f\xff"
    answer = [1.0, ["Δ" * 150, *struct.unpack(">d", not_measured)]]
    two = b"\x94\xff\xff\x05[]any\x02"
    packed = two + ONE + two + b"\x0c\xff\0\0\x01\x2c" + b"\xce\x94" * 150 + b"\x0b" + not_measured
    assert exchange(block(INVOKE + b"\0"), answer=answer)[1] == [block(ON_T1 + packed + NO_CHANGES)]


def test_each_call_in_a_block_is_answered_on_its_own_thread_and_a_release_is_not():
    on_new_thread = b"\xc8\x04\x02T2\0\x02" + CALLED + b"\0"
    on_cached_thread = b"\xcd\xc0\0\x04\0\0\x01" + CALLED + b"\0"  # with more flags, and a wide number
    calls, sent = exchange(block(on_new_thread, RELEASE, INVOKE + b"\0", on_cached_thread))
    on_t2 = ON_T1.replace(b"T1", b"T2")
    assert len(calls) == 3 and sent == [block(header + ONE + NO_CHANGES) for header in (on_t2, on_t2, ON_T1)]


@pytest.mark.parametrize(
    ("sent", "error"),
    [
        (block(b"\x06" + CALLED), NotImplementedError),  # getValue
        (block(INVOKE + b"\x01\x14\0\x09\0"), KeyError),  # a type that was never named
        (block(INVOKE + b"\x01\x96\0\x09\x05XCell\x01c\xff\xff"), KeyError),  # an object
        (block(INVOKE + b"\x01\x0c\x03200")[:-1], EOFError),  # which must not arrive as 20
    ],
)
def test_what_is_not_understood_gets_no_answer(sent, error):
    with pytest.raises(error):
        exchange(sent)
