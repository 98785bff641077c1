import random
from typing import Any

import msgpack
import pytest

from actors import _messages as messages
from actors._runtime.codec import MAX_HEADER, TYPES, Refused, decode, encode

SAMPLES = {
    int: 7,
    int | None: None,
    float: 0.5,
    bool: True,
    str: "é",
    bytes: b"\0\xff",
    list[int]: [1, 2],
    list[str]: ["a"],
    dict[str, Any]: {"a": [1, None]},
    tuple: messages.Vouch(b"1234"),
}


def sample(cls):
    return cls(*(SAMPLES[kind] for kind in cls.__annotations__.values()))


@pytest.mark.parametrize("cls", TYPES.values())
def test_every_message_survives_the_wire(cls):
    decoded = decode(encode(sample(cls)))
    assert type(decoded) is cls and decoded == sample(cls)


def test_an_array_travels_as_a_raw_frame():
    header, array = encode(messages.Chunk(1, 2, 3, b"abcd", False))
    assert (msgpack.unpackb(header), array) == ([1, ["Chunk", 1, 2, 3, 4, False]], b"abcd")


@pytest.mark.parametrize(
    "header",
    [
        [1, ["Stop", -1]],
        [1, ["Stop", "1"]],
        [1, ["Stop", True]],
        [1, ["Stop"]],
        [1, ["Stop", 1, 2]],
        [1, ["failure_of", 1]],
        [1, ["Vouch", 4]],
        [1, ["Progress", "", float("nan"), 1.0]],
        [1, ["Result", 1, ["Result", 1, ["Stop", 1], True], True]],
        [1, ["Note", "x" * MAX_HEADER]],
        ["1", ["Stop", 1]],
        {},
        None,
    ],
)
def test_a_malformed_message_is_refused(header):
    with pytest.raises(Refused):
        decode([msgpack.packb(header)])


def test_another_protocol_is_named():
    with pytest.raises(Refused, match="protocol 2 and the other 1"):
        decode([msgpack.packb([2, {"anything": "at all"}])])


def test_damaged_frames_are_refused_or_well_typed():
    chance = random.Random(0)
    for _ in range(20_000):
        header, *frames = encode(sample(chance.choice(list(TYPES.values()))))
        damaged = bytearray(header)
        damaged[chance.randrange(len(damaged))] = chance.randrange(256)
        try:
            message = decode([bytes(damaged), *frames, *[b"extra"] * (chance.random() < 0.1)])
        except Refused:
            continue
        assert decode(encode(message)) == message
