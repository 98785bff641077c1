import random
import typing

import msgpack
import pytest

from actors import _messages as messages
from actors import _questions
from actors._messages import TYPES
from actors._questions.batch import Pairs
from actors._runtime.codec import Refused, decode, encode

_questions.import_all()

SAMPLES = {int: 7, float: 0.5, bool: True, str: "é", bytes: b"\0\xff", messages.Blob: b"blob"}
SAMPLES[messages.Message] = messages.Stop(1)


def sample(kind):
    if kind in SAMPLES:
        return SAMPLES[kind]
    if inner := typing.get_args(kind):
        return [sample(inner[0])] * 2 if typing.get_origin(kind) is list else sample(inner[0])
    return kind(*map(sample, kind.__annotations__.values()))


@pytest.mark.parametrize("cls", TYPES.values())
def test_every_message_survives_the_wire(cls):
    decoded = decode(encode(sample(cls)))
    assert type(decoded) is cls and decoded == sample(cls)


def test_a_large_blob_travels_as_a_raw_frame():
    header, blob = encode(Pairs(bytes(100_000)))
    assert (msgpack.unpackb(header), blob) == ([3, ["Pairs", 100_000]], bytes(100_000))
    assert decode([header, blob]) == Pairs(blob)


@pytest.mark.parametrize(
    "header",
    [
        [3, ["Stop", -1]],
        [3, ["Stop", "1"]],
        [3, ["Stop", True]],
        [3, ["Stop"]],
        [3, ["Stop", 1, 2]],
        [3, ["failure_of", 1]],
        [3, ["Pairs", 4]],
        [3, ["Progress", "", float("nan"), 1.0]],
        [3, ["Ready", "", ["Stop", 1]]],
        [3, ["Checked", ["a", 1]]],
        ["3", ["Stop", 1]],
        {},
        None,
    ],
)
def test_a_malformed_message_is_refused(header):
    with pytest.raises(Refused):
        decode([msgpack.packb(header)])


def test_another_protocol_is_named():
    with pytest.raises(Refused, match="protocol 3 and the other side 4; upgrade actors on this side"):
        decode([msgpack.packb([4, {"anything": "at all"}])])


def test_damaged_frames_are_refused_or_well_typed():
    chance = random.Random(0)
    for _ in range(8000):
        header, *frames = encode(sample(chance.choice(list(TYPES.values()))))
        damaged = bytearray(header)
        damaged[chance.randrange(len(damaged))] = chance.randrange(256)
        try:
            message = decode([bytes(damaged), *frames, *[b"extra"] * (chance.random() < 0.1)])
        except Refused:
            continue
        assert decode(encode(message)) == message
