"""What a column's name suggests, in English, Spanish and Portuguese, and the commonest French and Indonesian."""

import re
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from core.tables.numbers import UNITS, parse_area_unit
from core.tables.words import is_binomial, phrase

# Names without spaces, accents, units or small words. Within a role the better name comes first.
NAMES = {
    "population": """population poblacion populacao island isla ilha stock comunidad community comunidade atoll
        archipelago location localidad localidade locality subregion region regiao islandgroup""",
    "site": """site sitio sitename reef arrecife recife reefname divesite local lugar place primarysampleunit psu
        station estacion estacao ponto punto spot verbatimlocality lokasi stasiun""",
    "habitat": """habitat habitattype tipohabitat reefzone zone zona depthzone depthclass depthcategory depthstratum
        depthbin stratum strata estrato ambiente biotope""",
    "depth": """depth profundidad profundidade prof transectdepth meandepth averagedepth avgdepth profundidadmedia
        startdepth depthstart profundidadinicial maxdepth depthmax profundidadmaxima
        minimumdepth maximumdepth minimumdepthinmeters maximumdepthinmeters profondeur kedalaman""",
    "date": "date fecha data datetime eventdate fechahora surveyed when tanggal",
    "year": "year ano anio anyo yr yyyy agno yearcap annee tahun",
    "month": "month mes mon mo",
    "day": "day dia dd",
    "transect": """transect transecto transeccao transecao transeto trans tran tr transectnumber belt censo census
        replicate replica rep repeticion repeticao sampleunit unidadmuestreo stationnr stationnumber surveyid eventid
        sampleid sitevisitid visit visita pass sample muestra amostra survey transek""",
    "area_m2": """area transectarea areatransecto areasurveyed surveyedarea areasampled sampledarea areamuestreada
        areaamostrada superficie surface samplesizevalue segmentarea sectionarea blockarea quadratarea areasegmento
        areacuadrante""",
    "length_m": """transectlength transectlengthsurveyed transectlensurveyed transectlen beltlength lengthtransect
        largotransecto longitudtransecto comprimentotransecto comprimentotranseccao lengthsurveyed distance
        distancia""",
    "width_m": """width beltwidth transectwidth widthtransect assignedtransectwidth ancho anchotransecto anchobanda
        anchofranja anchura largura larguratransecto swath swathwidth bandwidth largeur""",
    "observer": """observer observers observador observadores diver divers buzo buzos buceador mergulhador surveyor
        recorder recordedby observeremails monitor censador""",
    "protection": """protection proteccion protecao protected management manejo protectionstatus protectionlevel mpa
        mpastatus amp reserve reserva sitestatus prot managementrules""",
    "protected_since": """protectedsince protectionyear yearprotected closedsince closureyear yearclosed yearestablished
        established mpayear yearmpa protegidodesde anoproteccion anocierre anodecreto managementestyear mgmtestyear
        managementyearestablished""",
    "pair": "pair pairing sitepair par pareja rc reservecontrol reservacontrol",
    "latitude": """latitude latitud lat decimallatitude sitelatitude sitelat latwgs84 latdegrees latdd latitudedd
        latitudedegrees latitudedegreesnorth latitudedecimal latdecimal gpslatitude gpslat""",
    "longitude": """longitude lon lng long decimallongitude sitelongitude sitelon sitelong lonwgs84 longwgs84
        londegrees longdegrees londd longdd longitudedd longitudedegrees longitudedegreeseast longitudedecimal
        londecimal gpslongitude gpslon gpslong""",
    "family": "family familia",
    "trophic_group": """trophicgroup grupotrofico trophicguild guild gremio gremiotrofico trophic trofico
        functionalgroup grupofuncional feedinggroup diet dieta""",
    "a": "a lwa alw weighta apeso biomassconstanta constanta aord",
    "b": "b lwb blw weightb bpeso biomassconstantb constantb bpen",
    "notes": """notes note notas nota comments comment comentarios remarks observaciones observacoes observationnotes
        eventremarks""",
    "surveyed": "surveyed sampled muestreado censado amostrado realizado",
    "only_species": "onlyspecies onlyspeciescounted unicasespeciescontadas",
    "species": """scientificname nombrecientifico nomecientifico generoespecie genusspecies speciesname latinname
        sciname taxonname species especie especies fishname fishtaxon taxon taxa taxonomy spp sp classcode commonname
        nombrecomun nomecomum nomepopular organism organismo fish pez peixe vernacularname
        nomscientifique espece spesies
        spname""",
    "genus": "genus genero",
    "length_cm": """fishlength totallength size talla tallas tamano tamanho sizeclass lengthclass clasetalla
        clasetallas classetamanho rangotalla sizerange tl lt longitudtotal comprimentototal largototal tallatotal
        sizetl forklength fl standardlength length len comprimento longitud largo ct sizebin sizecategory midpoint
        bodylength bodysize taille panjang meanlength averagelength avglength avglen meanlen meansize tallamedia
        tallapromedio""",
    "length_min_cm": """lengthmin minlength sizemin minsize tallamin tallaminima mintl tamanhominimo classfrom
        clasedesde""",
    "length_max_cm": "lengthmax maxlength sizemax maxsize tallamax tallamaxima maxtl tamanhomaximo classto clasehasta",
    "count": """count counts abundance abundancia quantity cantidad quantidade conteo contagem individualcount
        organismquantity numberfish nfish nofish numfish numeropeces numeropeixes
        individuals individuos nind numind nindividuos noindividuos
        numberindividuals numeroindividuos howmany qty qtd qtde cant abund abun frequency frecuencia freq tally peces
        peixes abondance effectif jumlah total spptotal amount num number numbers numero nombre n no fish""",
    "belt_area_m2": "beltarea ownbelt franjapropia",
    "density": "density densidad densidade dens",
    "biomass": "biomass biomasa biomassa weight peso",
    "presence": "occurrencestatus presence presenceabsence presencia presenca",
    "count_unit": "organismquantitytype countunit countunits abundanceunit densityunit densityunits quantityunit",
    "area_unit": "samplesizeunit areaunit areaunits unidadarea",
    "length_unit": "lengthunit lengthunits sizeunit sizeunits unidadtalla",
    # Not roles. These may tell transects apart, or may be parts of one: only the user knows.
    "section": """block bloque bloco side lado half level nivel segment segmento section seccion quad quadrat
        cuadrante tramo method metodo time
        hora starttime dive buceo inmersion mergulho samplingprotocol""",
    "piece": "block bloque bloco level nivel segment segmento section seccion tramo",  # those that are most often parts
    # These always tell transects apart.
    "occasion": "season temporada epoca period periodo campaign campana campanha cruise expedition trip round label",
    "unit": "unit units unidad unidades unidade",
    # The length is multiplied by it for a and b.
    "length_factor": "biomassconstantc constantc lengthconversionfactor lengthratio razonlongitudes",
    "on_transect": "ontransect offtransect intransect outsidetransect insidetransect fueratransecto dentrotransecto",
    "longest": "lmax maxlength maximumlength maxsize tallamaxima",
    "other": """mass sex sexo phase fase stage age edad
        family familia order class clase classe phylum kingdom trophic trofico guild a b lat latitude latitud lon long
        longitude temperature temperatura temp visibility visibilidad visibilidade vis current corriente surge tide
        rugosity cover cobertura slope relief richness riqueza diversity behaviour behavior row record index
        occurrenceid gbifid timeseen occurrenceremarks identificationremarks catalognumber recordnumber modified
        lastinterpreted lastparsed lastcrawled issue gpsnorth gpssouth gpseast gpswest""",
}
_SMALL_WORDS = {"of", "the", "de", "del", "la", "el", "da", "do", "dos", "en", "em", "per", "por"}
# These add nothing to a name: "Sample date: Year" is a year, and "Site code" a site.
_PADDING = {"name", "nombre", "nome", "id", "code", "cd", "codigo", "cod", "clave", "number", "numero", "num", "no"}
_PADDING |= {
    "nr",
    "n",
    "fk",
    "fish",
    "pez",
    "peces",
    "peixe",
    "survey",
    "sample",
    "sampling",
    "muestreo",
    "obs",
    "observed",
}
_PADDING |= {"estimated", "estimada", "coleta", "seen", "counted", "observados", "mm", "dd", "yyyy", "aaaa", "yy"}
_WEIGHT_WORDS = {*NAMES["biomass"].split(), "mass", "kg", "g", "gr", "t", "ton", "tons", "grams"}
_OTHER = frozenset([*NAMES["other"].split(), *NAMES["biomass"].split()]) - {
    "a",
    "b",
    "long",
    "class",
    "clase",
    "classe",
}
_FISH_WORDS = {*NAMES["count"].split(), *NAMES["density"].split(), "ind", "inds", "indiv", "org", "organisms", "nb"}
_UNITS = {word: unit for word, unit in UNITS.items() if unit != "fish"}
_UNITS |= dict.fromkeys(("g", "gr", "grams", "gramos"), "g") | dict.fromkeys(("kg", "kilos", "kilograms"), "kg")
_ID_WORDS = {"id", "uid", "uuid", "key", "code", "cod", "codigo", "clave", "folio"}
_KINDS = """adult adults adulto adultos subadult subadults subadultos juv juvs juvenile juveniles juvenis recruit
    recruits reclutas recrutas yoy male males machos female females hembras femeas"""
_KINDS_OF_FISH = frozenset(_KINDS.split())
_PADDED = 100  # added to the rank of a name that is known only without its padding


class Meaning(NamedTuple):
    ranks: dict[str, int]  # the roles that the name suggests; the lower the rank, the surer
    unit: str | None
    per_m2: float | None = None  # for an amount per area, such as fish a hectare, that area


# What a name suggests in one kind of table.
Vocabulary: TypeAlias = Callable[[str], Meaning]


def _ranks_by_name() -> dict[str, dict[str, int]]:
    ranks: dict[str, dict[str, int]] = {}
    for role, listed in NAMES.items():
        for rank, name in enumerate(listed.split()):
            ranks.setdefault(name, {}).setdefault(role, rank)
    return ranks


_RANKS = _ranks_by_name()


@lru_cache(maxsize=5_000)
def meaning(name: str) -> Meaning:
    """What a column's name suggests in a table of counts."""
    name = name[:200].replace("#", " number ").replace("^", "")
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=ID)(?=[A-Z])", " ", name)
    if "on_transect" in _RANKS.get(whole := phrase(name).replace(" ", ""), ()):  # "in" is no unit here
        return Meaning(_RANKS[whole], None)
    if rate := _rate(spaced):
        return rate
    brackets = " ".join(re.findall(r"[(\[](.*?)[)\]]", name))
    words = phrase(re.sub(r"[(\[].*?[)\]]", " ", spaced)).split()
    spelled = [word for word in words[1:] + phrase(brackets).split() if word in _UNITS]
    # In "length in mm" the last is the unit.
    unit = _UNITS[spelled[-1]] if spelled else None
    words = [word for word in words if word not in _SMALL_WORDS and word not in spelled]
    ranks = _look_up(words)
    if unit in ("m", "ft") and "".join(words) in ("length", "largo", "longitud", "comprimento"):
        ranks = {"length_m": 50}
    return Meaning(ranks, unit)


def _look_up(words: list[str]) -> dict[str, int]:
    if found := _RANKS.get("".join(words)):
        return found
    bare = [word for word in words if word not in _PADDING]
    if len(bare) == 2 and bare[0] in ("date", "fecha") and bare[1] in ("year", "month", "day", "ano", "mes", "dia"):
        bare = bare[1:]
    # "Fish size bin" is the width of the classes, and "Fish number" may be a label; so these come last.
    if not (found := _RANKS.get("".join(bare))):
        if other := _other_meaning(words):
            return other
        glued = re.fullmatch(r"(?:id)?(.{4,}?)(?:id|code|name|no|num|cm|m2)?", "".join(words))
        found = _RANKS.get(glued[1] if glued else "", {})
    return {role: rank + _PADDED for role, rank in found.items()}


def _rate(name: str) -> Meaning | None:
    """The meaning of a name such as "density_ind_ha" or "Biomass (g/m2)"; None if it is no amount per area."""
    if not (found := parse_area_unit(name)):
        return None
    words = set(phrase(found.before).split())
    if words & {"area", "superficie", "surface", "transect", "belt"} and not found.is_per:
        return None
    if words & _WEIGHT_WORDS:
        unit = "kg" if "kg" in words else "g" if words & {"g", "gr", "grams"} else None
        return Meaning({"biomass": 0}, unit, found.square_metres)
    species = found.before.partition("(")[0].strip()
    if found.is_per and is_binomial(species) and not _FISH_WORDS.intersection(phrase(species).split()):
        return Meaning({}, None, found.square_metres)
    if words & _FISH_WORDS - {"total", "no", "number"} or (found.is_per and not words - _FISH_WORDS - _SMALL_WORDS):
        return Meaning({"density": 0}, None, found.square_metres)
    return Meaning({"other": 0}, None, found.square_metres) if found.is_per else None


def _other_meaning(words: list[str]) -> dict[str, int]:
    for role in ("biomass", "density"):
        if set(NAMES[role].split()[:3]).intersection(words):
            return {role: 2 * _PADDED}
    return {"other": 0} if _OTHER.intersection(words) else {}


def is_vague_count(name: str) -> bool:
    """Whether a name such as "No." or "Total" may as well stand for something other than the count."""
    return meaning(name).ranks.get("count", -1) >= NAMES["count"].split().index("total")


def is_id(name: str) -> bool:
    """Whether the name says that the column holds ids or codes."""
    return bool(_ID_WORDS.intersection(phrase(name).split())) or name.endswith(("Id", "ID"))


def is_count_of_a_kind(name: str) -> bool:
    """Whether the name is that of the adults, the males or the like, as in "JuvDensity" or "No. hembras"."""
    words = set(phrase(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name[:200])).split())
    return bool(words & _KINDS_OF_FISH) and not words - _KINDS_OF_FISH - _FISH_WORDS - _SMALL_WORDS - {"m2", "ha"}
