"""Each revision's sections, and the fields of their records as far as they are read."""

REVISIONS = range(30, 36)

Fields = tuple[str, ...]


def sections_of(revision: int) -> list[str]:
    """In the file's order, each with the first and last revision that has it there."""
    sections = (
        ("bus", 30, 35),
        ("load", 30, 35),
        ("fixed shunt", 31, 35),
        ("generator", 30, 35),
        ("branch", 30, 35),
        ("switching device", 34, 35),
        ("transformer", 30, 35),
        ("area", 30, 35),
        ("two-terminal DC", 30, 35),
        ("VSC DC", 30, 35),
        ("switched shunt", 30, 30),
        ("impedance correction", 30, 35),
        ("multi-terminal DC", 30, 35),
        ("multi-section line", 30, 35),
        ("zone", 30, 35),
        ("inter-area transfer", 30, 35),
        ("owner", 30, 35),
        ("FACTS", 30, 35),
        ("switched shunt", 31, 35),
        ("GNE", 32, 35),
        ("induction machine", 33, 35),
        ("substation", 34, 35),
    )
    return [name for name, first, last in sections if first <= revision <= last]


def fields_of(revision: int) -> dict[str, Fields]:
    """By kind of line, under the names of PSS/E's manual."""

    def since(first: int, names: str, otherwise: str = "") -> str:
        return names if revision >= first else otherwise

    ratings = " ".join(f"RATE{n}" for n in range(1, 13 if revision >= 34 else 4))
    lines = {
        "heading": "IC SBASE REV",
        "bus": f"I NAME BASKV IDE {since(31, '', 'GL BL')} AREA ZONE {since(31, 'OWNER')} VM",
        "load": "I ID STATUS AREA ZONE PL QL IP IQ YP YQ "
        + since(34, "OWNER SCALE INTRPT DGENP DGENQ DGENM"),
        "fixed shunt": "I ID STATUS GL BL",
        "generator": f"I ID PG QG QT QB VS IREG {since(35, 'NREG')} MBASE ZR ZX RT XT GTAP STAT "
        f"RMPCT PT PB {since(35, 'BASLOD')} O1 F1 O2 F2 O3 F3 O4 F4 WMOD",
        "branch": f"I J CKT R X B {since(34, 'NAME')} {ratings} GI BI GJ BJ ST "
        f"{since(31, 'MET')} LEN",
        "switching device": f"I J CKT X {ratings} ST",
        "transformer": "I J K CKT CW CZ CM MAG1 MAG2 NMETR NAME STAT "
        + since(34, "O1 F1 O2 F2 O3 F3 O4 F4 VECGRP ZCOD"),
        "impedances": "R1-2 X1-2 SBASE1-2 R2-3 X2-3 SBASE2-3 R3-1 X3-1 SBASE3-1",
        "winding": f"WINDV NOMV ANG {ratings} COD CONT {since(35, 'NODE')} RMA RMI VMA VMI NTP TAB",
        "two-terminal DC": "NAME MDC",
        "VSC DC": "NAME MDC",
        "converter": "IBUS",
        "multi-terminal DC": "NAME NCONV NDCBS NDCLN MDC",
        "FACTS": "NAME I J MODE",
        "switched shunt": f"I {since(35, 'ID')} MODSW {since(32, 'ADJM STAT')} VSWHI VSWLO "
        f"SWREG {since(35, 'NREG')} RMPCT RMIDNT BINIT",
        "induction machine": "I ID STATUS SCODE DCODE AREA ZONE OWNER TCODE BCODE MBASE RATEKV "
        "PCODE PSET",
        "substation": "IS NAME LATI LONG",
        "node": "NI NAME I",
        "station switch": "NI NJ CKT NAME TYPE STATUS",
    }
    return {line: tuple(names.split()) for line, names in lines.items()}
