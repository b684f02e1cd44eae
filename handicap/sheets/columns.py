"""The columns of each kind of file, with their synonyms. Case, accents and punctuation do not count."""

from handicap.sheets.table import Columns

_BOAT: Columns = {
    "sail_number": ("zeilnummer", "zeilnr", "zeil nr", "sail no", "sail nr", "sail", "zeilteken"),
    "name": ("naam", "scheepsnaam", "bootnaam", "boat", "boat name", "schip", "boot", "yacht"),
    "fleet": ("vloot", "klasse", "class", "groep", "group", "division", "startgroep"),
}

FLEET_COLUMNS: Columns = {
    **_BOAT,
    "type": ("scheepstype", "boat type", "soort"),
    "length_m": ("l", "lengte", "length", "lwl", "waterline", "waterline length", "lengte waterlijn"),
    "beam_m": ("b", "breedte", "beam", "breadth", "width"),
    "sail_area_m2": ("z", "zeiloppervlak", "zeiloppervlakte", "zeilopp", "sail area"),
    "cabin": ("kajuit", "roef"),
    "propeller": ("schroef", "prop"),
    "propeller_diameter_m": ("propeller diameter", "schroefdiameter"),
    "propeller_factor": ("schroeffactor",),
    # For the speed model; the rule does not use them.
    "draught_m": ("diepgang", "draught", "draft"),
    "displacement_kg": ("waterverplaatsing", "displacement", "gewicht", "weight"),
    "loa_m": ("loa", "lengte over alles"),
    "wetted_area_m2": ("nat oppervlak", "wetted area"),
    "main_m2": ("grootzeil", "main", "mainsail"),
    "headsail_m2": ("voorzeil", "fok", "headsail"),
    "spinnaker_m2": ("spinnaker", "halfwinder"),
    "crew_kg": ("bemanningsgewicht", "crew weight"),
}

FINISH_COLUMNS: Columns = {
    **_BOAT,
    "race": ("wedstrijd", "race no", "race nr", "race number", "wedstrijdnummer", "wedstrijd nr", "manche"),
    "date": ("datum", "race date", "wedstrijddatum"),
    "start": ("starttijd", "start time", "gestart"),
    "finish": ("finishtijd", "finish time", "aankomst", "aankomsttijd", "gefinisht"),
    "elapsed": ("gezeilde tijd", "gezeild", "elapsed time", "zeiltijd"),
    "rating": ("tcf", "tvf", "handicap", "py", "pn", "factor"),
    "status": ("code", "result code"),
    "points": ("punten", "pts"),
}
