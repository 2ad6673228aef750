"""The choices that inputs offer."""

from xl_acoustics.calc import layers, rooms
from xl_acoustics.calc.junctions import ROOM_JUNCTIONS, RoomJunction
from xl_acoustics.calc.models import MODELS
from xl_acoustics.calc.plates import MATERIALS
from xl_acoustics.calc.ratings import AIRBORNE_TERMS, IMPACT_TERMS
from xl_acoustics.cells.scalars import Choice, one_of

MODEL = Choice(MODELS)
DIRECTION = one_of(rooms.DIRECTIONS)
BUILD = one_of(rooms.BUILDS)
MATERIAL_NAME = Choice(MATERIALS)
SCREED = one_of(layers.SCREED_SLOPES)

ROOM_JUNCTION: Choice[RoomJunction | None] = Choice({**ROOM_JUNCTIONS, "none": None})
AIRBORNE_TERM = Choice(AIRBORNE_TERMS, also={"C100-3150": AIRBORNE_TERMS["C"], "Ctr100-3150": AIRBORNE_TERMS["Ctr"]})
IMPACT_TERM = Choice(IMPACT_TERMS, also={"CI100-2500": IMPACT_TERMS["CI"], "CI,50-2500": IMPACT_TERMS["CI50-2500"]})
