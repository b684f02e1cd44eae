"""The columns of each kind of file, with their synonyms, the Dutch name first.

Case, accents and punctuation do not count.
"""

from collections.abc import Mapping
from dataclasses import dataclass

from handicap.text import InLanguages

Columns = Mapping[str, tuple[str, ...]]  # a column's name, then its Dutch name and other synonyms

_BOAT: Columns = {
    "sail_number": ("zeilnummer", "zeilnr", "zeil nr", "sail no", "sail nr", "sail", "zeilteken"),
    "name": ("naam", "scheepsnaam", "bootnaam", "boat", "boat name", "schip", "boot", "yacht"),
}
_FLEET: Columns = {"fleet": ("klasse", "vloot", "class", "groep", "group", "division", "startgroep")}
_RATING: Columns = {"rating": ("rating", "tcf", "tvf", "handicap", "py", "pn", "factor")}
SAIL_PLAN: Columns = {"sail_plan": ("zeilplan", "zeilvoering", "sail plan")}
_CLUB: Columns = {"club": ("vereniging", "club name", "yacht club", "zeilvereniging")}
_HELM: Columns = {"helm": ("schipper", "stuurman", "helm name", "skipper")}

FLEET_COLUMNS: Columns = {
    **_BOAT,
    **_FLEET,
    **_RATING,
    **SAIL_PLAN,
    **_CLUB,
    "type": ("type", "scheepstype", "boat type", "soort"),
    "own_type": ("type volgens eigenaar",),
    "length_m": (
        "lengte (m)",
        "l",
        "lengte",
        "length",
        "lwl",
        "waterline",
        "waterline length",
        "lengte waterlijn",
    ),
    "beam_m": ("breedte (m)", "b", "breedte", "beam", "breadth", "width"),
    "sail_area_m2": ("zeiloppervlak (m²)", "z", "zeiloppervlak", "zeiloppervlakte", "zeilopp", "sail area"),
    "cabin": ("kajuit", "roef"),
    "propeller": ("schroef", "prop"),
    "propeller_diameter_m": ("schroefdiameter", "propeller diameter"),
    "propeller_factor": ("schroeffactor",),
    "build_year": ("bouwjaar", "year built", "built", "year", "jaar"),
    "register_number": ("stamboeknummer", "stamboek", "stamboeknr", "plaquettenummer", "register no"),
    "owner": ("eigenaar",),
    "owner_email": ("e-mailadres", "email", "email address"),
    "owner_phone": ("telefoonnummer", "telefoon", "phone", "phone number", "tel"),
    "measured_on": ("meetdatum", "gemeten op", "measured"),
    "measured_by": ("meter", "measurer", "gemeten door"),
    # For the speed model; the rule does not use them.
    "draught_m": ("diepgang (m)", "diepgang", "draught", "draft"),
    "displacement_kg": ("waterverplaatsing (kg)", "waterverplaatsing", "displacement", "gewicht", "weight"),
    "loa_m": ("lengte over alles", "loa", "length overall"),
    "waterline_beam_m": ("breedte waterlijn", "waterline beam", "bwl"),
    "wetted_area_m2": ("nat oppervlak", "wetted area"),
    "leeboard_depth_m": ("zwaarddiepte", "leeboard depth"),
    "leeboard_width_m": ("zwaardbreedte", "leeboard width"),
    "mast_height_m": ("masthoogte", "mast height"),
    "boom_height_m": ("giekhoogte", "boom height"),
    "main_m2": ("grootzeil", "main", "mainsail"),
    "headsail_m2": ("voorzeil", "fok", "headsail"),
    "spinnaker_m2": ("spinnaker", "halfwinder"),
    "crew_kg": ("bemanningsgewicht", "crew weight"),
    "gm_m": ("metacenterhoogte", "gm", "metacentric height"),
    "inclining_weight_kg": ("hellingproef gewicht", "inclining weight"),
    "inclining_shift_m": ("hellingproef verplaatsing", "inclining shift"),
    "inclining_heel_deg": ("hellingproef hoek", "inclining heel"),
    "towed_drag_m2": ("sleepweerstand", "towed drag"),
    "towed_length_m": ("sleep lengte", "towed length"),
    "towed_diameter_m": ("sleep diameter", "towed diameter"),
}

DECLARED_COLUMNS: Columns = {
    **_BOAT,
    **_RATING,
    **SAIL_PLAN,
    "kind": ("soort rating", "kind of rating", "system", "systeem"),
    "issuer": ("uitgever", "issued by", "afgegeven door"),
    "reference": ("meetbriefnummer", "certificate number", "kenmerk"),
    "light": ("licht", "light wind", "lichte wind", "tvf licht", "tvf light"),
    "medium": ("matig", "midden", "medium wind", "matige wind", "tvf midden", "tvf medium"),
    "strong": ("hard", "zwaar", "heavy", "strong wind", "harde wind", "tvf zwaar", "tvf heavy"),
    "valid_from": ("geldig vanaf", "geldig van", "from", "van"),
    "valid_until": ("geldig tot en met", "geldig tot", "geldig t/m", "valid to", "until", "expires", "tot"),
}

ENTRY_COLUMNS: Columns = {
    **_BOAT,
    **_FLEET,
    **_RATING,
    **_HELM,
    **_CLUB,
    **SAIL_PLAN,
    "guest": ("gast",),
}

FINISH_COLUMNS: Columns = {
    **_BOAT,
    **_FLEET,
    **_RATING,
    **_HELM,
    **_CLUB,
    "race": ("wedstrijd", "race no", "race nr", "race number", "wedstrijdnummer", "wedstrijd nr", "manche"),
    "date": ("datum", "race date", "wedstrijddatum"),
    "start": ("starttijd", "start time", "gestart"),
    "finish": ("finishtijd", "finish time", "aankomst", "aankomsttijd", "gefinisht"),
    "elapsed": ("gezeilde tijd", "gezeild", "elapsed time", "zeiltijd"),
    "laps": (
        *("rondes", "ronden", "rondjes", "aantal rondes", "aantal ronden", "aantal rondjes", "aantal laps"),
        *("gezeilde rondes", "gezeilde ronden", "gevaren rondes", "gevaren ronden", "rondes gezeild"),
        *("rondes gevaren", "aantal gezeilde rondes", "aantal gevaren rondes", "runden", "number of laps"),
        *("no of laps", "no laps", "laps sailed", "laps completed", "laps done", "total laps", "lap count"),
    ),
    "distance_nm": ("afstand (zeemijl)", "afstand", "baanlengte", "mijlen", "zeemijlen", "distance", "miles"),
    "place": ("plaats", "position", "positie", "pos"),
    "status": ("code", "result code"),
    "points": ("punten", "pts"),
    "stated_points": ("toegekende punten", "strafpunten", "penalty", "penalty points"),
    # Not "tijdcorrectie": clubs use that word for what the rating does.
    "time_adjustment_s": ("tijd erbij of eraf (s)", "tijd erbij of eraf", "time adjustment"),
    # These are worked out afresh, and then compared.
    "corrected": ("gecorrigeerde tijd", "corrected time"),
    "rank": ("rang",),
    "total": ("totaal",),
    "net": ("netto",),
}

# What our own rating list adds.
WRITTEN_ONLY: Columns = {"certificate": ("meetbrief",)}

# Other clubs' and programs' words. They count only where no column has one of the names above.
LESSER_SYNONYMS: Columns = {
    "sail_number": (
        *("zeil no", "zeil", "zeilnummers", "sail num", "sail numbers", "zeilcode", "nummer in het zeil"),
        *("bootnummer", "boat number", "boat no", "segelnummer"),
    ),
    "name": (
        "naam schip",
        "naam boot",
        "naam van het schip",
        "jacht",
        "yacht name",
        "name of boat",
        "vessel",
    ),
    "fleet": ("startklasse", "wedstrijdklasse", "divisie", "div", "start group"),
    "rating": (
        *("hcap", "hcp", "hc", "tcc", "irc", "irc tcc", "nhc", "echo", "hph", "thcf", "ytc", "pyn"),
        *("py number", "py no", "portsmouth number", "portsmouth yardstick", "yardstick", "handicapfactor"),
        *("sw", "sw cijfer", "sw getal", "sw nummer", "sw number", "sw rating", "sw handicap", "ys"),
        *("yardstickzahl", "phrf", "phrf rating"),
        *("tijdcorrectiefactor", "tijdvermenigvuldigingsfactor", "correctiefactor", "time correction factor"),
    ),
    "helm": ("stuurvrouw", "helmsman", "naam schipper", "owner", "eigenaar"),
    "owner": ("schipper", "skipper", "naam eigenaar", "owner name"),
    "type": ("boottype", "type schip", "type boot", "soort schip", "model", "design"),
    "length_m": ("waterlijn", "waterlijnlengte", "lengte wl", "lengte op waterlijn", "length waterline"),
    "beam_m": ("breedte berghout", "breedte over berghouten", "breedte bij mast"),
    "sail_area_m2": (
        "zeil opp",
        "opp zeil",
        "gemeten zeiloppervlak",
        "totaal zeiloppervlak",
        "total sail area",
    ),
    "propeller": ("schroefbladen", "aantal bladen", "aantal schroefbladen"),
    "loa_m": ("lengte oa", "overall length", "totale lengte", "lengte totaal"),
    "race": ("wedstr", "wed", "heat", "race id"),
    "start": ("starttijdstip", "begintijd", "tijd start", "started", "vertrek", "vertrektijd"),
    "finish": (
        *("eindtijd", "einde", "end time", "end", "tijd finish", "finishtijdstip", "finishing time"),
        *("finished", "tijd van aankomst", "binnenkomst"),
    ),
    "elapsed": (
        *("verzeilde tijd", "verzeild", "gevaren tijd", "vaartijd", "verstreken tijd", "tijd gezeild"),
        "gez tijd",
        *("sailed time", "race time", "duur", "duration", "et"),
    ),
    "time": ("tijd",),  # a finish or an elapsed time; its cells tell which
    "place": (
        "uitslag",
        "resultaat",
        "result",
        "pl",
        "plts",
        "posn",
        "klassering",
        "volgorde",
        "finish position",
    ),
    "status": (
        *("scoring code", "uitslagcode", "opmerking", "opmerkingen", "opm", "bijzonderheden"),
        *("remark", "remarks", "note", "notes", "comment", "comments"),
    ),
    "points": ("ptn", "pnt", "score"),
    "rank": ("overall", "stand", "eindstand", "klassement"),
    "total": ("totaal punten", "total points", "bruto", "gross"),
    "net": ("nett", "netto punten", "net points", "nett points", "na aftrek"),
}

_ALL = {**WRITTEN_ONLY, **FLEET_COLUMNS, **DECLARED_COLUMNS, **ENTRY_COLUMNS, **FINISH_COLUMNS}


def heading_for(column: str, language: str) -> str:
    """What an export or a template calls a column, such that it reads back."""
    return _ALL[column][0] if language == "nl" and column in _ALL else column


@dataclass(frozen=True)
class ColumnNames(InLanguages):
    """In a message, so that a Dutch page can give the Dutch headings."""

    names: tuple[str, ...]
    separator: str = " / "

    def in_language(self, language: str) -> str:
        return self.separator.join(heading_for(name, language) for name in self.names)
