"""A synthetic PSS/E case in each revision, and its twin for MATPOWER, worked out by hand."""

TWIN = """function mpc = twin
mpc.baseMVA = 100;
mpc.bus = [
1 3   0  0 0 0 1 1 0 400 1 1.1 0.9;
2 1 125 33 2 0 1 1 0 400 1 1.1 0.9;
3 2   0  0 0 0 2 1 0 100 1 1.1 0.9;
4 1  80 10 1 0 2 1 0 100 1 1.1 0.9;
5 1  15  0 0 0 2 1 0  20 1 1.1 0.9;
6 4   9  0 0 0 2 1 0 100 1 1.1 0.9;
7 1   0  0 0 0 1 1 0 400 1 1.1 0.9;
];
mpc.gen = [
1 150 0 90 -90 1 100 1 300 20;
3  40 0 90 -90 1 100 1  60  0;
3  30 0 90 -90 1 100 1  50  0;
3  25 0 90 -90 1 100 0  50  0;
];
mpc.branch = [
1 2 0.005 0.05  0.2 250 0 0 0    0 1;
1 2 0.005 0.06  0   0   0 0 0    0 0;
3 4 0.01  0.1   0   120 0 0 0    0 1;
4 6 0     0.1   0   0   0 0 0    0 1;
1 3 0.03  0.04  0   200 0 0 1.05 4 1;
2 7 0     0.05  0   150 0 0 1.02 0 1;
4 7 0     0.03  0   140 0 0 0.98 -2 1;
5 7 0     0.09  0   40  0 0 1    0 1;
];
"""

# The same two transformers, as each code gives them. The case's base is 200 MVA.
RATIOS = {
    1: ["1.05,0", "1,0", "1.02,0", "0.98,0", "1,0"],
    2: ["420,0", "100,110", "408,380", "98,0", ",0"],
    3: ["1,420", "0.8,125", "1.02,0", "1,98", "1.25,16"],
}
IMPEDANCES = {
    1: ["0.06,0.08,50", "0,0.16,100,0,0.24,50,0,0.28,25"],
    2: ["0.015,0.02,50", "0,0.08,100,0,0.06,50,0,0.035,25"],
    3: ["750000,0.025,50", "0,0.08,100,0,0.06,50,0,0.035,25"],
}
CORE_LOSS = {1: "0.001,-0.002", 2: "200000,0.01"}


def raw_case(revision=33, *, cw=1, cz=1, cm=1, table=0, more=None):
    """`more` has further lines by section."""

    def since(first, text, otherwise=""):
        return text if revision >= first else otherwise

    def ratings(first):
        return f"{first},777,888" + since(34, ",0" * 9)

    def bus(number, name, kv, code, area, shunt="0,0,"):
        return f"{number},'{name}',{kv},{code},{since(31, '', shunt)}{area},9,1,1.0,0.0"

    def machine(start, status, limits):
        return f"{start},0,90,-90,1.0,0,{since(35, '0,')}100,0,1,0,0,1,{status},100,{limits}"

    def line(start, rating, status, shunts="0,0,0,0"):
        name = since(34, "'A, B / C',")
        return f"{start},{name}{ratings(rating)},{shunts},{status},{since(31, '1,')}50.0"

    def winding(ratio, angle, rating, table=0):
        control = f"0,0,{since(35, '0,')}1.1,0.9,1.1,0.9,33"
        return f"{ratio},{angle},{ratings(rating)},{control},{table},0,0"

    ratios, impedances = RATIOS[cw], IMPEDANCES[cz]
    switched = f"1.05,0.95,0,{since(35, '0,')}100,'',12"
    sections = {
        "BUS": [
            bus(1, "NORTH, A/1", 400, 3, 1),
            bus(2, "O'HARE  ", 400, 1, 1, "2,30,"),
            bus(3, "MILL", 100, 2, 2),
            bus(4, "TOWN", 100, 1, 2),
            bus(5, "YARD", 20, 1, 2),
            bus(6, "SPARE", 100, 4, 2),
        ],
        "LOAD": [
            "2,'1 ',1,1,1,100,20,0,0,0,0,1",
            "2,'2 ',1,1,1,10,5,8,2,7,-6,1",
            "2,'3 ',0,1,1,500,0",
            "4,'1 ',,,,80,10 / defaults",
            "5 '1 ' 1 1 1 15",
            "6,'1 ',1,1,1,9",
        ],
        "FIXED SHUNT": since(31, ["2,'1',1,2,30", "2,'2',0,50,0"], None),
        "GENERATOR": [
            machine("1,'1 ',150", 1, "300,20"),
            machine("3,'1 ',40", 1, "60,0"),
            machine("3,'2 ',30", 1, "50,0"),
            machine("3,'3 ',25", 0, "50,0"),
        ],
        "BRANCH": [
            line("1,-2,'1 ',0.01,0.1,0.1", 250, 1),
            line("1,2,'2 ',0.01,0.12,0", 0, 0, "0.5,0,0,0"),
            line("3,4,'1 ',0.02,0.2,0", 120, 1, "0,0,0.005,0"),
            line("4,6,'1 ',0,0.2,0", 0, 1),
        ],
        "SYSTEM SWITCHING DEVICE": since(34, [], None),
        "TRANSFORMER": [
            f"1,3,0,'T1',{cw},{cz},{cm},{CORE_LOSS[cm]},2,'SHIFTER',1,1,1.0",
            impedances[0],
            winding(ratios[0], 4, 200, table),
            ratios[1],
            f"2,4,5,'T2',{cw},{cz},1,0,0,2,'STAR',1,1,1.0",
            impedances[1],
            winding(ratios[2], 0, 150),
            winding(ratios[3], -2, 140),
            winding(ratios[4], 0, 40),
        ],
        "AREA": ["1,1,0,10,'ONE'"],
        "TWO-TERMINAL DC": [],
        "VSC DC": [],
        "EARLY SWITCHED SHUNT": since(31, None, ["4,1,1.05,0.95,0,100,'',12"]),
        "IMPEDANCE CORRECTION": [],
        "MULTI-TERMINAL DC": [],
        "MULTI-SECTION LINE": [],
        "ZONE": ["9,'NINE'"],
        "INTER-AREA TRANSFER": [],
        "OWNER": ["1,'US'"],
        "FACTS": [],
        "SWITCHED SHUNT": since(
            31, ["4," + since(35, "'1',") + "1," + since(32, "0,1,") + switched], None
        ),
        "GNE": since(32, [], None),
        "INDUCTION MACHINE": since(33, [], None),
        "SUBSTATION": since(34, [], None),
    }
    lines = since(34, ["@!IC,SBASE,REV"], [])
    lines += [since(31, f"0, 200.0, {revision}, 0, 1, 50.0", "0, 200.0 / PSS/E-30.3")]
    lines += ["It's synthetic", ""]
    lines += since(34, ["GENERAL, THRSHZ=0.0001", "0 / END OF SYSTEM-WIDE DATA", "@! I,'NAME"], [])
    for name, records in sections.items():
        if records is not None:
            lines += [*records, *(more or {}).get(name, []), f"0 / END OF {name} DATA"]
    return "\n".join([*lines, "Q", ""])
