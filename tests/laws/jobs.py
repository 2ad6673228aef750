"""Seeded jobs for each template. Together they fill every input, with blanks, extremes and odd names."""

import os
import random

from random_pairs import element, ramp

from xl_acoustics.calc import din, timber_floors
from xl_acoustics.calc.bands import OCTAVES, THIRDS
from xl_acoustics.calc.room_junctions import ROOM_JUNCTIONS
from xl_acoustics.project import catalogue
from xl_acoustics.project.pairs.inputs import FIELDS
from xl_acoustics.project.requirement_table import PUBLISHED_REQUIREMENTS

SCALE = int(os.environ.get("XL_ACOUSTICS_LAW_SCALE", "1"))
FLANKS, SIDES, INSERTS = (1, 2, 3, 4), ("source", "receiving"), (1, 2, 3)
# No two of these are the same name, and several look as if they meant something.
ODD_NAMES = (
    *("1-2", "12", "1-12", "11-2", "112", "-1", "1", "1.0", "Type 1.0", "Type 1", "Type 200", "W1", "W2", "B -1", "B1"),
    *("Wall below window", "Wall with glass wool", "Fenster", "vindue", "window", "vent", "door", "carpet", "screed"),
    *("timber", "floating", "covering-x", "lining", "Error", "ok", "met", "none of these", "Łukasz ø", "壁 3", "a*"),
    *("?", "=1+1", "{x}", "a, b: c", "R", "Ln", "DIN 4109", "5,5", "5.5", "+", "A1", "'quoted'", "50 %", "é", "e"),
    *("window 41", "Osb 3", "timber flank", "loft", "n/a or not", "0 1", "Dn,f", "safe estimate", "a|b", "≥"),
    *(
        "2 3",
        "23",
        "x/y",
        "x.y",
        "(old)",
        "old",
        "slab",
        "wall",
        "roof",
        "glazing",
        "CLT panel",
        "hollow",
        "dry",
        "A",
        "A-",
    ),
)
MODELS = ("nordic", "delta", "iso", None)
DIN_WALL, DIN_FLOOR = (f"Germany DIN 4109-1:2018, {kind}" for kind in ("wall", "floor"))
_PUBLISHED = {row[0]: row for row in PUBLISHED_REQUIREMENTS}
_RULES_BETWEEN_ROOMS = (
    *("Denmark BR18 (DS 490 class C)", "Sweden BBR minimum", "England and Wales Part E, new build"),
    *(DIN_WALL, DIN_FLOOR, "US IBC 1206, field", "France order of 30 June 1999", "Austria OIB 5"),
)


def seeds(count):
    return range(count * SCALE)


class Dice(random.Random):
    """Draws a job's figures. Its names come from `naming` alone, so that one job can be had under other names."""

    def __init__(self, seed, naming=0):
        super().__init__(seed)
        self._free = random.Random(f"{seed} {naming}").sample(ODD_NAMES, len(ODD_NAMES))
        self._names = {}

    def name(self, role):
        if role not in self._names:
            self._names[role] = self._free.pop()
        return self._names[role]

    def named(self, *roles):
        return [self.name(role) for role in roles]

    def maybe(self, value, chance=0.5):
        return value if self.random() < chance else None

    def between(self, lowest, highest, digits=1):
        """One time in eight, an end of the range."""
        return self.choice([lowest, highest]) if self.random() < 0.125 else round(self.uniform(lowest, highest), digits)

    def entry(self, *kinds):
        return self.choice(catalogue.of_kind(*kinds)).id

    def stiffness(self, lowest, highest):
        return self.between(lowest, highest, 0) if self.random() < 0.75 else self.choice(list(catalogue.RESILIENT))

    def terms(self):
        """C and Ctr as data sheets have them; either may be missing."""
        c = self.randint(-6, 0)
        return [self.maybe(c, 0.7), self.maybe(c - self.randint(0, 7), 0.7)]


def project(dice):
    texts = ("project_name", "project_client", "project_subject", "project_author", "project_checker")
    texts += ("project_organisation", "project_number")
    return {name: dice.name(name) for name in texts} | {"project_date": 46000 + dice.randint(0, 400)}


def requirement(dice, *own):
    """Under a name of its own, so that no published name can carry a meaning."""
    rule = dice.choice(own or [_PUBLISHED[name][1:] for name in _RULES_BETWEEN_ROOMS])
    return {
        "requirement": dice.maybe(dice.name("rule"), 0.85),
        "requirements": [[dice.name("rule"), *rule]],
        "safety_margin": dice.maybe(dice.choice([0, 1, 2.5])),
    }


MASONRY = ("slab", "hollow", "block", "aerated", "tied", "untied", "tested", "loose")
LIGHT = (
    "stud",
    "board",
    "deck",
    "joists",
    "hung",
    "sheet wall",
    "sheet floor",
    "listed wall",
    "listed floor",
    "in octaves",
)
TIMBER = ("CLT floor", "CLT wall", "listed CLT")
FINISHES, LININGS = (
    ("screed", "dry screed", "carpet", "finish", "pasted layer"),
    ("lining", "studs", "ceiling", "panel"),
)


def constructions(dice):
    name, thick = dice.name, dice.between
    return {
        "elements": [
            element(name("slab"), "concrete", thick(120, 300, 0)),
            element(name("hollow"), "hollow concrete", 260, thick(300, 450, 0)),
            element(name("block"), "own", thick(100, 250, 0), own=(1400, 2300, 0.012)),
            element(name("aerated"), "aerated concrete", thick(75, 365, 0)),
            element(name("tied"), "brick", 110, build="tied leaves", second=dice.maybe(200)),
            element(name("untied"), "sand-lime brick", 175, build="untied leaves", cavity=thick(20, 100, 0)),
            element(name("tested"), name("tested slab"), 180, 400, "heavy", own=(None, 3400, 0.007)),
            element(name("loose"), "brick", 110, build="loose or damped"),
            element(name("stud"), dice.choice(["wall-steel-100", "wall-twin-timber-226"]), mass=40),
            element(name("board"), "own", 22, build="light leaf", own=(700, 2000, 0.02)),
            element(name("deck"), name("tested floor"), mass=60, build="light with cavity", fc=2000),
            element(name("joists"), "floor-timber", mass=50),
            element(name("hung"), "floor-timber-resilient", mass=65),
            element(name("sheet wall"), name("wall sheet"), mass=45),
            element(name("sheet floor"), name("floor sheet"), mass=110),
            element(name("listed wall"), dice.entry("wall")),
            element(name("listed floor"), dice.entry("floor")),
            element(
                name("listed CLT"), dice.choice(["floor-clt-140", "floor-clt-260-dry", "floor-clt-260-dry-ceiling"])
            ),
            element(name("in octaves"), name("octave floor"), mass=70, build="light with cavity"),
            element(name("CLT floor"), name("floor panel"), mass=77, build="cross-laminated timber"),
            element(name("CLT wall"), name("floor panel"), mass=thick(35, 90, 0), build="cross-laminated timber"),
        ],
        "layers": [
            [name("screed"), "wet screed", thick(60, 150, 0), None, dice.stiffness(5, 60)],
            [name("dry screed"), "dry screed", 25, None, 20],
            [name("carpet"), "covering", None, None, None, name("finish")],
            [name("lining"), "lining", thick(9, 25, 0), thick(30, 120, 0)],
            [name("studs"), "lining on studs", 12, 45],
            [name("ceiling"), "ceiling", 18, 200],
        ],
        "products": [
            [name("wall sheet"), "R", dice.randint(35, 68), *dice.terms()],
            [name("door"), "R", dice.randint(22, 48), *dice.terms()],
            [name("vent"), "Dn,e", dice.randint(33, 58), *dice.terms()],
            [name("panel"), "dR", dice.randint(-3, 15)],
            [name("finish"), "dL", dice.randint(5, 35)],
            [name("floor sheet"), "R", dice.randint(50, 70), *dice.terms()],
            [name("floor sheet"), "Ln", dice.randint(40, 65), dice.maybe(dice.randint(-4, 4), 0.7)],
            [name("floor sheet"), "R flanking", dice.randint(33, 45), *dice.terms()],
            [name("floor sheet"), "Ln flanking", dice.randint(65, 80), dice.maybe(0)],
            [name("flank sheet"), "Dn,f", dice.randint(45, 70), *dice.terms()],
        ],
        "spectra": [
            [name("tested floor"), "R", *ramp(25, 75)],
            [name("tested floor"), "R flanking", *ramp(12, 38)],
            [name("tested floor"), "Ln", *ramp(75, 45)],
            [name("tested floor"), "Ln flanking", *ramp(85, 60)],
            [name("octave floor"), "R", *in_octaves(ramp(28, 66))],
            [name("octave floor"), "Ln", *in_octaves(ramp(78, 50))],
            [name("tested slab"), "R", *ramp(35, 76)],
            [name("tested slab"), "Ln", *ramp(60, 74)],
            [name("floor panel"), "R", *ramp(24, 53)],
            [name("floor panel"), "Ln", *ramp(80, 60)],
            [name("pasted layer"), "dR", *ramp(-2, 14)],
            # With whole decibels, a calculated level can be exactly 0.
            [name("pasted layer"), "dL", *(round(each) for each in ramp(0, 60))],
            [name("pasted layer"), "dLd", *ramp(1, 18)],
            [name("tested door"), "R", *ramp(20, 42)],
            [name("tested vent"), "Dn", *ramp(40, 62)],
            [name("Kij"), "Kij", *ramp(8, 22)],
            [name("Dv"), "Dv,ij,n", *ramp(15, 28)],
            [name("Dnf"), "Dn,f", *ramp(45, 80)],
        ],
    }


def _layer(dice, walked_on):
    roles, kinds = (FINISHES, catalogue.FLOOR_FINISHES) if walked_on else (LININGS, ("lining", "ceiling"))
    return dice.maybe(dice.choice([*dice.named(*roles), dice.entry(*kinds), "none"]), 0.8 if walked_on else 0.3)


def _flank(dice, n, family, walked_on, is_cross):
    junctions = {MASONRY: ("rigid_t", "Rigid cross"), TIMBER: ("clt_t", "clt_cross")}.get(family, ("light_coupled",))
    junction = "rigid_cross" if is_cross else dice.choice(junctions if dice.random() < 0.7 else list(ROOM_JUNCTIONS))
    halves = dice.named(*(dice.choice(family if dice.random() < 0.8 else MASONRY + LIGHT) for _ in SIDES))
    if junction in ("corner", "rigid_t_flank_ends"):
        halves[dice.randrange(2)] = "none"
    can_step = junction in ("rigid_t", "Rigid cross", "light_coupled")
    tested = [*dice.named("Dnf", "flank sheet"), dice.entry("flank")]
    paths = {path: dice.maybe(dice.choice([*dice.named("Kij", "Dv"), *tested, "left out"]), 0.1) for path in _PATHS}
    if not is_cross and dice.random() < 0.06:
        known = {"Ff": dice.choice(tested)}
        return {f"flank{n}_{part}": value for part, value in known.items()} | {
            f"flank{n}_lab_length": None if known["Ff"] == tested[-1] else 2.8
        }
    flank = {
        "junction": junction if is_cross or dice.random() < 0.95 else "none",
        **dict(zip(SIDES, halves, strict=True)),
        **{f"layer_{side}": _layer(dice, walked_on) for side in SIDES},
        **paths,
        "lab_length": 4.5 if {*tested[:2]} & {*paths.values()} else None,
        **{f"alpha_{edge}": dice.maybe(dice.between(0, 0.5, 2), 0.12) for edge in ("far", "side1", "side2", "sep")},
        "outer_leaf": dice.maybe(dice.choice(["yes", "no"]), 0.15),
    }
    flank["step"] = (
        dice.maybe(dice.choice([-2, -0.7, 0.3, 1.5]), 0.2) if can_step and flank["junction"] != "none" else None
    )
    return {f"flank{n}_{part}": value for part, value in flank.items()}


_PATHS = ("Ff", "Fd", "Df")


def timber_inputs(dice):
    codes = {"walls": timber_floors.WALLS, "ceiling": timber_floors.CEILINGS, "screed": timber_floors.SCREEDS}
    return {f"timber_{part}": dice.maybe(dice.choice([*each, *each.values()]), 0.4) for part, each in codes.items()}


def pair(dice):
    direction = dice.choice(["vertical"] * 4 + ["horizontal"] * 4 + ["diagonal"])
    family, beside = dice.choice([MASONRY] * 4 + [LIGHT, TIMBER]), direction == "horizontal"
    found = dict.fromkeys(FIELDS) | {
        "model": dice.choice(MODELS),
        "direction": direction,
        **{name: dice.between(2.4, 7) for name in ("sep_length", "sep_width", "source_depth", "receiving_depth")},
        "sep_element": dice.name(dice.choice(family))
        if dice.random() < 0.9
        else dice.entry("wall" if beside else "floor"),
        "low_bands": dice.maybe("safe estimate", 0.3),
        "sep_layer_source": _layer(dice, not beside),
        "sep_layer_receiving": _layer(dice, False),
        "floor_covering": dice.maybe(dice.choice([dice.name("carpet"), "covering-pvc"]), 0.25),
        "receiving_volume": dice.maybe(dice.between(25, 90), 0.2),
    }
    if family is not MASONRY:
        found |= timber_inputs(dice)
    for n in FLANKS:
        found |= _flank(dice, n, family, beside and n == 1, direction == "diagonal" and n == 1)
    for n in INSERTS:
        if direction != "diagonal" and dice.random() < 0.2:
            found[f"opening{n}_data"] = dice.choice(
                [*dice.named("door", "tested door", "aerated", "untied"), dice.entry("door", "wall")]
            )
            found[f"opening{n}_area"] = dice.between(0.3, 1.9)
        if dice.random() < 0.15:
            found[f"vent{n}_data"] = dice.choice([*dice.named("vent", "tested vent"), dice.entry("vent")])
            found[f"vent{n}_count"] = dice.maybe(dice.randint(1, 3), 0.7)
    if direction != "diagonal":
        found["sep_measured"] = dice.maybe(dice.name(dice.choice(["tested slab", "wall sheet"])), 0.1)
    return found


def room_pair(seed, naming=0):
    dice = Dice(seed, naming)
    trials = {"trial_extra_mm": 30, "trial_lining_mass": 12, "trial_lining_cavity_mm": 50, "trial_screed_mass": 90}
    trials |= {"trial_screed_stiffness": 20, "trial_rank_by": "impact", "check_band": dice.choice(THIRDS)}
    optional = {name: dice.maybe(value, 0.7) for name, value in trials.items()}
    return constructions(dice) | pair(dice) | requirement(dice) | project(dice) | optional


def building(seed, naming=0):
    """Its pairs are dicts; `as_table` makes the template's inputs of them."""
    dice = Dice(seed, naming)
    job = constructions(dice) | requirement(dice) | project(dice)
    pairs = [pair(dice) | {"name": dice.name(f"pair {n}")} for n in range(5)]
    for n in range(5, 9):
        own = dice.choice([{"receiving_depth": 3.3}, {"sep_layer_source": "none"}, {"opening1_data": "none"}, {}])
        pairs.append({"name": dice.name(f"pair {n}"), "like": dice.choice(pairs)["name"], **own})
    pairs[0]["requirement"] = dice.name("rule")
    return job | {"pairs": pairs, "low_bands": dice.maybe("safe estimate", 0.3)}


def as_table(job):
    columns = ["name", "like", "requirement", *FIELDS]
    return job | {"pair_columns": columns, "pairs": [[each.get(name) for name in columns] for each in job["pairs"]]}


def in_octaves(spectrum):
    return [level if band in OCTAVES else None for band, level in zip(THIRDS, spectrum, strict=True)]


def in_seven_octaves(spectrum):
    return [level if at % 3 == 1 else None for at, level in enumerate(spectrum)]


def facade(seed, naming=0):
    dice = Dice(seed, naming)
    name = dice.name
    street = ramp(dice.between(60, 72), dice.between(38, 52))
    windows = [
        dice.choice(["glazing", "glazing", "other glazing", "tested glazing"]) for _ in range(dice.randint(1, 2))
    ]
    parts = [[name("wall part"), name(dice.choice(["masonry", "cavity", "sheet wall"])), dice.between(5, 14), None]]
    parts += [[name(f"window {n}"), name(role), dice.between(1, 4), "yes"] for n, role in enumerate(windows)]
    if dice.random() < 0.7:
        parts.append([dice.maybe(name("vents"), 0.8), name("vent"), dice.randint(1, 3), None])
    if dice.random() < 0.3:
        parts.append([name("door part"), name("other glazing"), 1.9, dice.choice([None, "no", "door"])])
    if dice.random() < 0.4:
        listed = dice.entry("roof", "door", "wall")
        parts.append([name("other side"), listed, dice.between(2, 9), None, dice.maybe(dice.between(0, 15, 0), 0.8)])
    for part in parts[2:]:
        part += [dice.maybe(5, 0.2)] * (len(part) == 4)
    has_spectrum, by_din = dice.random() < 0.4, dice.random() < 0.35
    rules = (["D2m,nT,w+Ctr", dice.randint(28, 38)], ["R'w", dice.randint(32, 44)], ["D2m,nT,w+C", 35])
    return {
        "elements": [
            element(name("masonry"), dice.choice(["brick", "concrete", "aerated concrete"]), dice.between(150, 300, 0)),
            element(name("cavity"), "brick", 110, build=dice.choice(["tied leaves", "untied leaves"]), cavity=80),
        ],
        "products": [
            [name("glazing"), "R", dice.randint(28, 46), *dice.terms()],
            [name("other glazing"), "R", dice.randint(28, 46), *dice.terms()],
            [name("sheet wall"), "R", dice.randint(40, 60), *dice.terms()],
            [name("vent"), "Dn,e", dice.randint(38, 56), *dice.terms()],
        ],
        "spectra": [[name("tested glazing"), "R", *dice.choice([list, in_seven_octaves])(ramp(20, 48))]],
        "facade_parts": parts,
        "receiving_volume": dice.between(35, 90),
        "facade_area": dice.maybe(round(sum(part[2] for part in parts if part[1] != name("vent")) + 0.3, 1), 0.3),
        "facade_shape": dice.maybe(dice.between(-1, 7), 0.4),
        "room_time": dice.maybe(dice.between(0.3, 1.2), 0.4),
        "model": dice.choice(MODELS),
        "noise_indicator": "Lden" if seed % 2 else None,
        "outdoor_LA": None if has_spectrum else dice.between(55, 74),
        "outdoor_spectrum": dice.choice([street, in_seven_octaves(street), in_octaves(street)])
        if has_spectrum
        else None,
        "din_La": dice.between(58, 78, 0) if by_din else None,
        "room_use": dice.choice(list(din.ROOM_USES)) if by_din else None,
        "floor_area": dice.between(14, 30) if by_din else None,
        "noise": dice.choice([None, "traffic", "pink"]),
        "indoor_limit": dice.maybe(dice.choice([30, 33, 35, 40]), 0.9),
        **requirement(dice, *rules),
        "requirement": dice.maybe(name("rule"), 0.35),
        **project(dice),
    }


def _single_number_flank(dice, n):
    is_light = dice.random() < 0.2
    flank = {
        "junction": dice.choice(["Rigid T", "Rigid cross"] * 6 + ["Flank on interlayers", "none"]),
        "mass": dice.between(100, 480, 0),
        "Rw": dice.maybe(dice.between(40, 58), 0.3),
        **{f"dRw_{side}": dice.maybe(dice.between(-4, 12), 0.3) for side in SIDES},
        **{f"K_{path}": dice.maybe(dice.between(4, 15), 0.25) for path in ("Ff", "Fd")},
        "Dnfw": dice.choice([dice.between(50, 70), dice.entry("flank")]) if is_light else None,
        "material": dice.maybe(dice.choice(["concrete", "brick"]), 0.4),
        "RLw": dice.maybe(dice.between(55, 70), 0.3),
        "timber_floor": dice.maybe(dice.choice(["yes", "no"]), 0.3),
    }
    return {f"flank{n}_{part}": value for part, value in flank.items()}


def quick_estimate(seed, naming=0):
    dice = Dice(seed, naming)
    floats = dice.random() < 0.7
    found = {
        "direction": dice.choice(["vertical", "horizontal"]),
        **{name: dice.between(2.4, 6) for name in ("sep_length", "sep_width", "source_depth", "receiving_depth")},
        "sep_mass": dice.between(250, 700, 0),
        "sep_Rw": dice.maybe(dice.between(50, 62), 0.3),
        **{f"sep_dRw_{side}": dice.maybe(dice.between(-3, 12), 0.3) for side in SIDES},
        "sep_material": dice.maybe(dice.choice(["concrete", "sand-lime brick"])),
        "screed_mass": dice.between(60, 140, 0) if floats else None,
        "screed_stiffness": dice.stiffness(6, 50) if floats else None,
        "screed": dice.maybe(dice.choice(["wet", "asphalt"])),
        "floor_dLw": dice.maybe(dice.between(8, 34)),
        "floor_dLw_of": dice.maybe(dice.choice(["covering", "floating floor"])),
        "floor_Lnw": dice.maybe(dice.between(66, 80), 0.3),
        "suspended_ceiling": dice.maybe(dice.choice(["yes", "no"]), 0.4),
        "method": dice.maybe("EN 12354", 0.3),
        **dict.fromkeys(("sep_second_mass", "twin_situation", "joint_mm", "impact_position", "floor_mass")),
        **dict.fromkeys(("timber_walls", "timber_ceiling", "timber_screed", "floor_Lnw_without_ceiling")),
        "kij_length": dice.between(2, 6),
        **{f"kij_area_{side}": dice.between(8, 20) for side in "ij"},
        **{f"kij_dv_{way}": ramp(dice.between(8, 14), 13) for way in ("ij", "ji")},
        **{f"kij_ts_{side}": dice.maybe([0.2 - 0.008 * band for band in range(21)], 0.7) for side in "ij"},
    }
    for n in FLANKS:
        found |= _single_number_flank(dice, n)
    for n in INSERTS:
        has_door, has_vent = dice.random() < 0.25, dice.random() < 0.25
        found[f"opening{n}_Rw"], found[f"opening{n}_area"] = (dice.randint(25, 45), 1.6) if has_door else (None, None)
        found[f"vent{n}_Dnew"] = dice.randint(40, 60) if has_vent else None
        found[f"vent{n}_count"] = dice.maybe(2, 0.7) if has_vent else None
    if all(found[f"flank{n}_junction"].startswith("Rigid") for n in FLANKS) and found["flank2_Dnfw"] is None:
        found["method"] = dice.choice([found["method"], "DIN 4109-2"])
    if dice.random() < 0.3:
        found["impact_position"] = dice.choice(list(din.POSITIONS))
        found["floor_mass"] = dice.maybe(dice.between(250, 600, 0))
    if found["direction"] == "horizontal" and dice.random() < 0.3:
        found["sep_second_mass"], found["joint_mm"] = dice.between(150, 450, 0), dice.maybe(dice.between(30, 80, 0))
        found["twin_situation"] = dice.choice(list(din.SITUATIONS))
    if found["direction"] == "vertical" and dice.random() < 0.25:
        found |= timber_inputs(dice) | {f"flank{n}_Dnfw": dice.between(55, 75) for n in FLANKS}
        found |= {"sep_material": "timber floor", "sep_Rw": dice.between(58, 72), "floor_Lnw": dice.between(32, 55, 0)}
        found |= {"floor_Lnw_without_ceiling": dice.maybe(60), "impact_position": None, "floor_mass": None}
    return found | requirement(dice) | project(dice)


def one_element(seed, naming=0):
    dice = Dice(seed, naming)
    material = dice.choice(
        ["concrete", "brick", "aerated concrete", "hollow concrete", "own", "own", "expanded clay blocks"]
    )
    is_own, lined, floats = material == "own", dice.random() < 0.5, dice.random() < 0.5
    return {
        "material": material,
        "thickness_mm": dice.between(100, 300, 0),
        "mass": dice.between(280, 420, 0) if material == "hollow concrete" else dice.maybe(350, 0.15),
        "role": dice.choice(["wall", "slab", None]),
        "model": dice.choice(MODELS),
        "own_density": dice.between(900, 2400, 0) if is_own else None,
        "own_cl": dice.between(1600, 3800, 0) if is_own else None,
        "own_eta": dice.between(0.005, 0.02, 3) if is_own else None,
        "cavity_mm": dice.maybe(dice.between(20, 100, 0), 0.25),
        "lining_mass": dice.between(9, 25, 0) if lined else None,
        "lining_cavity_mm": dice.between(30, 150, 0) if lined else None,
        "lining_rigid": dice.maybe(dice.choice(["yes", "no"])),
        "screed_mass": dice.between(50, 140, 0) if floats else None,
        "screed_stiffness": dice.stiffness(5, 60) if floats else None,
        "screed": dice.maybe(dice.choice(["wet", "asphalt"])),
        "measured_label": dice.maybe(dice.name("label")),
        "measured_R": dice.maybe(dice.choice([list, in_octaves])(ramp(33, 72))),
        "measured_Ln": dice.maybe(ramp(62, 75)),
        "catalogue_id": dice.entry("wall", "floor", "door"),
        "catalogue_quantity": "R",
        **requirement(dice, ["Rw", 52, "Ln,w", 60], ["Rw+Ctr", 48], ["R'w", 55]),
        **project(dice),
    }


GENERATORS = {
    "room_pair": room_pair,
    "building": building,
    "quick_estimate": quick_estimate,
    "facade": facade,
    "element": one_element,
}
