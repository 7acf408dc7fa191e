"""The words of column names in English, Swedish, Danish, Norwegian, Finnish and German, and a few Dutch."""

import re
import unicodedata
from functools import lru_cache

_LETTERS = str.maketrans({"ø": "o", "æ": "a", "ß": "ss"})


@lru_cache(maxsize=1024)
def words(name: str) -> str:
    """A name as lower-case words without accents.

    >>> words("FjärrvärmeLast_2 (MW)")
    'fjarrvarme last 2 mw'
    """
    name = re.sub(r"(?<=[a-zåäö]{2})(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})", " ", name)
    letters = unicodedata.normalize("NFKD", name.lower().translate(_LETTERS))
    return " ".join(re.findall(r"[^\W\d_]+|\d+", "".join(c for c in letters if not unicodedata.combining(c))))


class Words:
    """Whole words, and parts that also count inside a compound. `name in Words(...)` tests a column name."""

    def __init__(self, whole: str = "", parts: str = "") -> None:
        self._pattern = re.compile("|".join(filter(None, [whole and rf"\b({whole})\b", parts])))

    def __or__(self, other: "Words") -> "Words":
        return Words(parts=f"{self._pattern.pattern}|{other._pattern.pattern}")

    def __contains__(self, name: str) -> bool:
        return self._pattern.search(words(name)) is not None


TIME = Words(
    "ds|dt|ts|utc|tid|dato|dag|day|tag|pvm|hour|hr|he|kl|klo|timme|timma|mtu|period|periode|interval|"
    "start|end|from|to|von|bis|fran|fra|till|til|slut|alku|loppu|year|jahr|ar|aar|vuosi",
    r"time|date|datum|stamp|epoch|unix|tidp|tids|tid\b|tijd|zeit|stunde|aika|paiva|tunti|klock|klokke|kello",
)
HOUR = Words(
    "hour|hr|h|hh|he|hours|timme|timma|tim|time|tid|kl|klo|stunde|std|tunti|zeit|aika|period|interval",
    "uhrzeit|klock|klokke|kello|tidpunkt|tidspunkt",
)
MINUTE = Words("minute|min|minut|minuutti|mi")
DAY = Words("day|dag|tag|paiva|pv|dd|d|dy")
MONTH = Words("month|manad|maned|maaned|monat|kuukausi|kk|mm|m|mo|mon")
YEAR = Words("year|ar|aar|jahr|vuosi|yyyy|yy|yr|y")
STEP_START = Words(
    "start|from|begin|beginning|von|beginn|anfang|fran|fra|alku|alkaen|van|debut|du date|de heure",
    r"^start|^alku",
)
STEP_END = Words(
    "end|ending|ended|he|to|until|bis|ende|till|til|loppu|tot|fin|au date|a heure",
    r"^slut|^paatty|^endzeit|^loppu|^endtime",
)
PAST_STEP = Words("past \\d+ ?(h|min)|(past|last|previous|preceding) hour")
SAYS_END = Words("end of (the |each )?(hour|interval|period|step)|(hour|period|interval) ending")
BOOKKEEPING = Words("created|updated|modified|inserted|exported|loaded|received|sunrise|sunset")
MODEL_START = Words(
    "run|init|reference|ref|analysis|cycle|base",
    "reftime|runtime|inittime|initiali|basetime|modell?(run|lauf)",
)
PUBLISHED = Words(
    "issued?|origin|published|created|generated|made|cutoff|as of|asof|available",
    "issuetime|utfardad|udstedt|erstellt|ausgabe",
)
ISSUED = MODEL_START | PUBLISHED

_LOAD = "demand|load|last(?! (month|year|week|day|hour|period))"  # Last is German for load
HEAT_ITSELF = Words("dh|fjv", "heat|[vw]arme|waerme|lampo(?!tila)|lammon")
HEAT = HEAT_ITSELF | Words(_LOAD, "lastgang|behov|bedarf")
POWER = Words(_LOAD, r"power|effekt|leistung|teho|belastning|\Blast\b")
AMOUNT = Words(
    "use|usage|quantity|mangd|mangde|maara", "energ|consumption|forbruk|forbrug|verbrauch|kulutus|menge"
)
PART_OF_HEAT = Words("", "loss|pump|storage|boiler|forlust|verlust|speicher|kessel|varmetab|havio")
ESTIMATE = Words("p \\d+|fc|pred|plan|budget", "forecast|predict|expected|prognos|vorhersage|ennuste")
ENERGY = POWER | AMOUNT | Words("output|production|produktion|tuotanto")
COUNTER = Words(
    "counter|register|cum|acc|ack|akk",
    "cumul|kumul|zahlerstand|zaehlerstand|stallning|malerstand|maalerstand|lukema",
)
NOT_HEAT = Words(
    "el|id|nr|no|index|row|status|quality|flag|flow|hours|pressure|tryck|tryk|druck|paine|humidity|cop|"
    "weekday|week|holiday|degree|hdd|unnamed|cooling|gas|update",
    "electric|strom|sahko|elpris|volum|volym|flode|durchfluss|virtaama|kvalitet|"
    "framledn|returledn|fremlob|returlob|vorlauf|rucklauf",
)
PRICE = Words("cost", "price|pris|preis|hinta|spot|day ahead")
CURRENCY = Words("currency|valuta|valuutta|wahrung")
TOTAL = Words(
    "total|totals|totalt|sum|summa|summe|gesamt|yhteensa|i alt|ialt|average|mean|min|max|medel|subtotal"
)
KEY = Words(
    "id|stn|name|namn|navn|nimi|area|zone|site|station|building|parameter|sensor|tag",
    "customer|consumer|client|meter|kund|asiakas|matare|maler|maaler|zahler|zaehler|mittari|anlaggning|"
    "omrade|alue|gebiet|substation|kayttopaikka",
)
ZONE = Words("tz|time zone", "timezone|tidszon|zeitzone|aikavyohyke")
UNIT = Words("unit|units|uom|unite|enhet|enhed|eenheid|einheit|yksikko")

TEMPERATURE = Words("t|ta|tt|tout|tamb|tair|oat|t 2 m|tl", "temp(?!o)|lampotila")
OUTDOOR = Words(
    "out|ute|ude|air|amb|ext|oat|tout|tamb|tair|2 m|dry",
    r"outdoor|outside|ambient|external|^ute|^ude|utomhus|aussen|luft|ulko|ilman|drybulb",
)
NOT_OUTDOOR = Words(
    "feed|flow|sup|ret|fwd|prim|sec|ref|set|in|inlet|outlet|room|dew|wet|soil|sea|delta|diff|vl|rl|"
    "feels|apparent|chill|index|tank|road|surface|inne|inde",
    "supply|return|forward|primary|secondary|setpoint|indoor|inside|water|ground|feelslike|dewpoint|fram|"
    "frem|retur|tillopp|vorlauf|rucklauf|ruecklauf|meno|paluu|tulo|innen|innetemp|indetemp|inomhus|raum|"
    "sisa|taupunkt|daggpunkt|dugpunkt|kastepiste|boden|vatten|wasser|boiler",
)
SOLAR = Words(
    "sol|sun|ghi|sonne|aurinko|ssrd|glob|rad|g h",
    "solar|radia|stralning|straling|straaling|strahlung|sateily|insolation|solinstr|shortwave",
)
NOT_SOLAR = Words(
    "uv|dni|dhi|net|pv|mw|kwh?(?! m)|angle|elevation|azimuth|zenith|hours?|duration|height|"
    "altitude|h sun|minutes",
    "clear ?sky|sunhour|sunrise|sunset|"
    "diffus|direct|direkt|longwave|terrestrial|sunshine|solsken|solskin|sonnenschein|haja|suora|heijast",
)
WIND = Words("ws|ff|wspd", r"\bwind(?!ow)|\b(middel|medel)?vind|tuul")
NOT_WIND = Words(
    "dir|deg|u|v|mw|power|byvind",
    "direction|winddir|winddeg|bearing|gust|chill|riktning|retning|richtung|suunta|puuska|boe|stod|kast|byvind",
)
WEATHER = TEMPERATURE | SOLAR | WIND
GLOBAL = Words("ghi", "glob|kokonais")
OTHER_WEATHER = Words(
    "rh|dir|lat|lon", "humid|feucht|fukt|fugt|kosteus|press|druck|tryck|tryk|paine|itude|direction"
)
EXTREME = Words("min|max|minimum|maximum|high|low|ylin|alin|std", "tempmin|tempmax|mintemp|maxtemp")
ALOFT = Words("([2-9]|\\d\\d)0 m")
SIDE_NOTE = Words("status|quality|flag|qc|qn|code|id", "kvalitet|qualitat")
ONLY_VALUE = Words("^(value|varde|vardi|wert|arvo|reading|state)$")
ONLY_KEY = Words("^(customer|consumer|client|meter|kund|kunde|asiakas)?( ?(id|no|nr|number|nummer))?$")
ONLY_TEMPERATURE = Words(
    "^t ?(out|amb)$|^((outdoor|outside|air|ute|ude|aussen) ?)?(temp|temperature?)( c)?$|^(ulko)?lampotila$"
)
