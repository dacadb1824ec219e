import re
import tomllib

import pytest

from profiles.difficulty import Profile
from profiles.loader import catalogue, load, locate, save
from profiles.plan import Plan
from profiles.protocol import Protocol
from profiles.toml_writer import to_toml
from tests.profiles.made_protocols import made_protocol


def test_any_protocol_loads_back_equal(tmp_path):
    for seed in range(200):
        protocol = made_protocol(seed).model_copy(update={"name": f"p{seed}"})
        path = save(protocol, protocol.title, tmp_path, name=protocol.name)
        assert load(Protocol, str(path)) == protocol, seed


@pytest.mark.parametrize("model", [Protocol, Profile, Plan])
def test_every_built_in_file_loads_back_equal(model):
    for one in catalogue(model)[0]:
        assert model.model_validate(tomllib.loads(to_toml(one)) | {"name": one.name}) == one


@pytest.mark.parametrize("name", ["smr", "beta-smr", "upper-alpha"])
def test_a_protocol_is_written_as_the_built_in_file_is(name):
    by_hand = re.sub(r"(?m)^#.*\n", "", locate(Protocol, name).read_text("utf-8"))
    assert to_toml(load(Protocol, name)) == by_hand


def test_a_long_form_that_says_no_more_is_written_short():
    smr = load(Protocol, "smr")
    long = Protocol.model_validate(dict(smr) | {"bands": smr.bands | {"smr": {"hz": [12, 15]}}})
    assert long == smr
    assert "smr = [12, 15]\n" in to_toml(long)
