"""What ReefPVA knows of a species without being told: the values in its five papers, and some genera's families."""

from core.base.names import folded
from core.species.facts import Evidence, SpeciesFacts

LEOPARD_GROUPER = "Mycteroperca rosacea"
_HARAK_FORK_SHARE = 0.909  # the paper equates 285 mm total length with 259 mm fork length
PUBLISHED = {
    # Its natural mortality is borrowed from the gag, as in the paper, which gives no growth curve.
    LEOPARD_GROUPER: SpeciesFacts(
        maturity_cm=35,
        capture_cm=35,
        natural_mortality=0.175,
        source="Wielgus et al. 2007",
        evidence=[Evidence(of="natural_mortality", cv=0.31)],
    ),
    "Lethrinus harak": SpeciesFacts(
        linf_cm=round(28.13 / _HARAK_FORK_SHARE, 1),
        k=0.265,
        natural_mortality=0.294,
        max_age=15,
        maturity_cm=round(20.8 / _HARAK_FORK_SHARE, 1),
        weight_a=0.01195,
        weight_b=3.123,
        weight_length="fork",
        length_ratio=_HARAK_FORK_SHARE,
        source="Taylor & McIlwain 2010",
        evidence=[Evidence(of="natural_mortality", cv=0.31)],
    ),
    "Lutjanus peru": SpeciesFacts(
        linf_cm=92.85,
        k=0.12,
        max_age=26,
        max_length_cm=95,
        weight_a=0.01816,
        weight_b=2.905,
        source="Rocha-Olivares 1998",
    ),
    # A model's round values, with no kind of length stated. Maturity is the length at two years.
    "Lutjanus carponotatus": SpeciesFacts(
        linf_cm=25,
        k=0.8,
        natural_mortality=0.21,
        max_age=20,
        maturity_cm=20,
        source="Kritzer & Davies 2005",
        evidence=[Evidence(of="linf_cm", cv=0.15), Evidence(of="k", cv=0.25), Evidence(of="maturity_cm", cv=0.1)],
    ),
    # From a yearly survival of 0.85.
    "Epinephelus itajara": SpeciesFacts(natural_mortality=0.163, source="Gerber et al. 2005"),
}
_GENERA = {
    "Acanthuridae": "acanthurus ctenochaetus naso paracanthurus prionurus zebrasoma",
    "Carangidae": "alectis carangoides caranx elagatis gnathanodon pseudocaranx seriola trachinotus",
    "Haemulidae": "anisotremus diagramma haemulon microlepidotus orthopristis plectorhinchus pomadasys",
    "Labridae": "achoerodus bodianus cheilinus choerodon coris halichoeres hemigymnus lachnolaimus notolabrus "
    "oxycheilinus semicossyphus thalassoma",
    "Lethrinidae": "gnathodentex gymnocranius lethrinus monotaxis",
    "Lutjanidae": "aphareus aprion etelis hoplopagrus lutjanus macolor ocyurus pristipomoides rhomboplites",
    "Mullidae": "mulloidichthys mullus parupeneus pseudupeneus upeneus",
    "Scaridae": "bolbometopon calotomus cetoscarus chlorurus hipposcarus leptoscarus scarus sparisoma",
    "Serranidae": "alphestes cephalopholis dermatolepis epinephelidae epinephelus hyporthodus mycteroperca "
    "paralabrax paranthias plectropomus variola",
}
_FAMILY_OF = {word: family for family, words in _GENERA.items() for word in (folded(family), *words.split())}
_PUBLISHED = {folded(name): facts for name, facts in PUBLISHED.items()}


def published_facts(species: str) -> SpeciesFacts:
    return _PUBLISHED.get(folded(species.replace("_", " ")), SpeciesFacts())


def reef_family(species: str, family: str) -> str | None:
    """The family among those with published relations: by the species' genus, or else as the user gave it."""
    words = (folded(each.replace("_", " ")).partition(" ")[0] for each in (species, family))
    return next((_FAMILY_OF[word] for word in words if word in _FAMILY_OF), None)
