"""Trusses that are awkward to draw, as TOML."""

_METRIC = 'units = { length = "m", force = "kN", displacement = "mm" }\n'
_STEEL = 'defaults = { E = "200 GPa", A = "10 cm^2", alpha = 12e-6 }\n'

ODD = {
    "equilateral": _METRIC + _STEEL + """
        joints = { A = [0, 0], B = [2, "2*sqrt(3)"], C = [4, 0], D = [6, "2*sqrt(3)"], E = [8, 0] }
        members = { AB = {}, BC = {}, AC = {}, BD = {}, CD = {}, DE = {}, CE = {} }
        supports = { A = "pin", E = { normal = [-1, "sqrt(3)"], settlement = [0, "-5 mm"] } }
        [loads]
        B = { magnitude = 12.5, angle = -60 }
        C = { magnitude = 20, angle = 250 }
        D = { magnitude = 8, angle = 20 }
        """,
    "two lengths": _METRIC + """
        symbols = ["a", "b", "h", "P", "Q"]
        joints = { A = [0, 0], B = ["a", "h"], C = ["a", 0], D = ["a+b", 0] }
        members = { AB = {}, BC = {}, AC = {}, BD = {}, CD = {} }
        supports = { A = "pin", D = { normal = [-3, 4] } }
        loads = { B = ["Q", 0], C = [0, "-P"] }
        """,
    "names": _METRIC + _STEEL + """
        joints = { "<b>" = [0, 0], "Łuk & Ж" = [4, 0], "{{ x }}" = [2, 3], "far corner" = [6, 3] }
        supports = { "<b>" = "pin", "Łuk & Ж" = "roller" }
        loads = { "far corner" = [5, -10], "<b>" = [3, -4], "Łuk & Ж" = [0, -7] }
        [members]
        "bottom chord" = { ends = ["<b>", "Łuk & Ж"], temperature = -15, misfit = "2 mm" }
        "</svg>" = { ends = ["<b>", "{{ x }}"] }
        "عارضة" = { ends = ["{{ x }}", "Łuk & Ж"] }
        10 = { ends = ["{{ x }}", "far corner"], k = 500 }
        11 = { ends = ["Łuk & Ж", "far corner"] }
        """,
    "plate": _METRIC + """
        joints = { A = [0, 0], B = [3, 0], C = [3, 2], G = [2, 1], D = [6, 2], E = [3, -2] }
        rigid = { plate = ["A", "B", "C", "G"] }
        members = { CD = { k = 800 }, BE = { k = 400 } }
        supports = { A = "pin", D = "pin", E = "pin" }
        loads = { G = [0, -9] }
        """,
    "in a line": _METRIC + """
        joints = { A = [0, 0], B = [1, 0], C = [2.5, 0], D = [3.5, 0] }
        members = { AB = { k = 100 }, BC = { k = 200 }, CD = { k = 300 }, AC = { k = 50 } }
        supports = { A = "pin", B = "roller", C = "roller", D = "pin" }
        loads = { B = [10, 0], C = [-4, 0] }
        """,
    "twins": _METRIC + _STEEL + """
        joints = { T = [0, 0], B = [0, -2] }
        supports = { T = "pin", B = { holds = ["x"] } }
        loads = { B = [0, -40] }
        [members]
        left = { ends = ["T", "B"], temperature = 10 }
        middle = { ends = ["B", "T"] }
        right = { ends = ["T", "B"], misfit = "-1 mm" }
        """,
    "flat": _METRIC + _STEEL + """
        joints = { A = [0, 0], B = [20, 0.6], C = [20, 0], D = [40, 0] }
        members = { AB = {}, BC = {}, AC = {}, BD = {}, CD = {} }
        supports = { A = "pin", D = "roller" }
        loads = { B = [0, -0.00002], C = [0, -123456789] }
        """,
    "hanging": _METRIC + _STEEL + """
        joints = { A = [0, 0], B = [4, 0], C = [8, 0], D = [4, -3] }
        members = { AB = {}, BC = {}, AD = {}, CD = {}, BD = {} }
        supports = { A = "pin", C = { normal = [1, 12] } }
        loads = { A = [0, -5], B = [6, -10], C = [0, -5] }
        """,
    "on a wall": _METRIC + _STEEL + """
        joints = { A = [0, 0, 2], B = [0, 0, -2], C = [0, 3, 0], D = [4, 0, 0] }
        members = { AD = {}, BD = {}, CD = {}, AC = {}, BC = {} }
        supports = { A = "pin", B = "pin", C = { normal = [2, 1, 0], settlement = [0.002, 0, 0] } }
        loads = { D = [0, -12, 3] }
        """,
}  # fmt: skip
