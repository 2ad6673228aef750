"""Seeded room pairs that use every kind of input."""

import random

from xl_acoustics.calc.room_junctions import ROOM_JUNCTIONS


def ramp(first, last):
    return [round(first + (last - first) * band / 20, 1) for band in range(21)]


def element(name, material, thickness=None, mass=None, build=None, second=None, cavity=None, fc=None, own=(None,) * 3):
    return [name, material, thickness, mass, build, second, cavity, fc, *own]


TABLES = {
    "elements": [
        element("slab", "concrete", 200),
        element("hollow", "hollow concrete", 260, 400),
        element("block", "own", 150, own=(1400, 2300, 0.012)),
        element("aerated", "aerated concrete", 100),
        element("tied", "brick", 110, build="tied leaves", second=200),
        element("untied", "concrete", 120, build="untied leaves", cavity=50),
        element("stud", "wall-steel-122", mass=40),
        element("board", "own", 22, build="light leaf", own=(700, 2000, 0.02)),
        element("deck", "tested floor", mass=60, build="light with cavity", fc=2000),
        element("tested", "tested slab", 180, 400, "heavy", own=(None, 3400, 0.007)),
        element("loose", "brick", 110, build="loose or damped"),
    ],
    "layers": [
        ["screed", "wet screed", 90, None, 15],
        ["lining", "lining", 10, 60],
        ["studs", "lining on studs", 12, 45],
    ],
    "spectra": [
        ["tested floor", "R", *ramp(25, 75)],
        ["tested floor", "R flanking", *ramp(12, 38)],
        ["tested floor", "Ln", *ramp(75, 45)],
        ["tested slab", "R", *ramp(35, 76)],
        ["tested slab", "Ln", *ramp(60, 74)],
        ["pasted layer", "dR", *ramp(-2, 14)],
        ["pasted layer", "dL", *ramp(0, 30)],
        ["pasted layer", "dLd", *ramp(1, 18)],
        ["door", "R", *ramp(20, 42)],
        ["vent", "Dn", *ramp(40, 62)],
        ["k", "Kij", *ramp(8, 22)],
        ["dv", "Dv,ij,n", *ramp(15, 28)],
        ["dnf", "Dn,f", *ramp(45, 80)],
    ],
}
ELEMENTS = [row[0] for row in TABLES["elements"]]
LAYERS = ["none"] * 6 + ["screed", "lining", "studs", "pasted layer", "floating-screed"]


def random_pair(seed, special=True):
    choose = random.Random(seed)
    pair = {
        name: round(choose.uniform(2.2, 7), 2)
        for name in ("sep_length", "sep_width", "source_depth", "receiving_depth")
    }
    pair |= {"model": choose.choice(["nordic", "delta", "iso"]), "direction": choose.choice(["vertical", "horizontal"])}
    pair |= {
        "sep_element": choose.choice(ELEMENTS),
        "sep_layer_source": choose.choice(LAYERS),
        "sep_layer_receiving": choose.choice(LAYERS),
    }
    for n in (1, 2, 3, 4):
        junction = choose.choice([*ROOM_JUNCTIONS, "rigid_t", "rigid_cross", "none"])
        halves = (
            [choose.choice(ELEMENTS) for _ in range(2)]
            if choose.random() < 0.7
            else [choose.choice(["tied", "slab"])] * 2
        )
        if junction in ("corner", "rigid_t_flank_ends") or (junction != "thickness_change" and choose.random() < 0.1):
            halves[choose.randrange(2)] = "none"
        pair |= {f"flank{n}_junction": junction, f"flank{n}_source": halves[0], f"flank{n}_receiving": halves[1]}
        pair |= {f"flank{n}_layer_{side}": choose.choice(LAYERS) for side in ("source", "receiving")}
        if special:
            pair |= {
                f"flank{n}_{path}": choose.choice([None] * 6 + ["k", "dv", "dnf", "left out"])
                for path in ("Ff", "Fd", "Df")
            }
            pair |= {f"flank{n}_lab_length": 4.5, f"flank{n}_alpha_far": choose.choice([None, 0, 0.1])}
            pair[f"flank{n}_outer_leaf"] = choose.choice([None, None, "no"])
    if special and choose.random() < 0.4:
        pair |= {
            "opening2_data": "door",
            "opening2_area": 1.8,
            "vent1_data": "vent",
            "vent1_count": 2,
            "receiving_volume": 33,
        }
    if special and choose.random() < 0.15:
        pair["sep_measured"] = "tested slab"
    return pair


def with_steps(pair, seed):
    """Offset at its rigid junctions."""
    choose, stepped = random.Random(seed), dict(pair)
    for n in choose.sample((1, 2, 3, 4), choose.randint(1, 3)):
        stepped |= {f"flank{n}_{side}": choose.choice(["slab", "block"]) for side in ("source", "receiving")}
        stepped |= {
            f"flank{n}_junction": choose.choice(["rigid_t", "rigid_cross"]),
            f"flank{n}_step": choose.choice([-2, -0.7, 1.5]),
        }
    return stepped


def swapped(pair):
    other = {"source": "receiving", "receiving": "source", "Fd": "Df", "Df": "Fd"}
    return {
        "_".join(other.get(word, word) for word in name.split("_")): -value if name.endswith("_step") else value
        for name, value in pair.items()
        if name != "receiving_volume"
    }
