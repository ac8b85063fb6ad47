"""Where `tbcast fetch` downloads from. They stand apart, since its imports are slow."""

WHO_URL = "https://extranet.who.int/tme/generateCSV.asp?ds=notifications"
UN_URL = (
    "https://population.un.org/wpp/assets/Excel%20Files/1_Indicator%20(Standard)/CSV_FILES/"
    "WPP2024_PopulationByAge5GroupSex_Medium.csv.gz"
)
