"""The columns of each kind of file, with their synonyms, the Dutch name first.

Case, accents and punctuation do not count.
"""

from handicap.sheets.header import Columns

_BOAT: Columns = {
    "sail_number": ("zeilnummer", "zeilnr", "zeil nr", "sail no", "sail nr", "sail", "zeilteken"),
    "name": ("naam", "scheepsnaam", "bootnaam", "boat", "boat name", "schip", "boot", "yacht"),
}
_FLEET: Columns = {"fleet": ("klasse", "vloot", "class", "groep", "group", "division", "startgroep")}
_RATING: Columns = {"rating": ("rating", "tcf", "tvf", "handicap", "py", "pn", "factor")}

FLEET_COLUMNS: Columns = {
    **_BOAT,
    **_FLEET,
    **_RATING,
    "type": ("type", "scheepstype", "boat type", "soort"),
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
}

DECLARED_COLUMNS: Columns = {
    **_BOAT,
    **_RATING,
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
    "helm": ("schipper", "stuurman", "helm name", "skipper"),
    "guest": ("gast",),
}

FINISH_COLUMNS: Columns = {
    **_BOAT,
    **_FLEET,
    **_RATING,
    "race": ("wedstrijd", "race no", "race nr", "race number", "wedstrijdnummer", "wedstrijd nr", "manche"),
    "date": ("datum", "race date", "wedstrijddatum"),
    "start": ("starttijd", "start time", "gestart"),
    "finish": ("finishtijd", "finish time", "aankomst", "aankomsttijd", "gefinisht"),
    "elapsed": ("gezeilde tijd", "gezeild", "elapsed time", "zeiltijd"),
    "place": ("plaats", "position", "positie", "pos"),
    "status": ("code", "result code"),
    "points": ("punten", "pts"),
    "stated_points": ("toegekende punten", "strafpunten", "penalty", "penalty points"),
    # Not "tijdcorrectie": clubs use that word for what the rating does.
    "time_adjustment_s": ("tijd erbij of eraf (s)", "tijd erbij of eraf", "time adjustment"),
}

# What our own exports add. It is worked out afresh, so it is passed over without a warning.
WRITTEN_ONLY: Columns = {
    "corrected": ("gecorrigeerde tijd", "corrected time"),
    "certificate": ("meetbrief",),
    "valid_until": ("geldig tot en met",),
    "rank": ("rang",),
    "total": ("totaal",),
    "net": ("netto",),
}

_ALL = {**WRITTEN_ONLY, **FLEET_COLUMNS, **DECLARED_COLUMNS, **ENTRY_COLUMNS, **FINISH_COLUMNS}


def heading_for(column: str, language: str) -> str:
    """What an export or a template calls a column, such that it reads back."""
    return _ALL[column][0] if language == "nl" and column in _ALL else column
