//! A schema whose rules, derived attributes and functions are drawn from a seed, and models for it.

use fastrand::Rng;

const DECLARATIONS: &str = "
TYPE size = REAL; WHERE sane : SELF <> 2.5; END_TYPE;
TYPE tally = INTEGER; END_TYPE;
TYPE label = STRING; END_TYPE;
TYPE colour = ENUMERATION OF (red, green, blue); END_TYPE;
TYPE amount = SELECT (size, tally, label, part); END_TYPE;
TYPE piece = SELECT (part, bin); END_TYPE;
ENTITY bin; held : SET OF piece; END_ENTITY;
ENTITY special SUBTYPE OF (part); DERIVE SELF\\part.i : INTEGER := SIZEOF(parts); END_ENTITY;
FUNCTION same(x : GENERIC : t) : GENERIC : t; RETURN (x); END_FUNCTION;
FUNCTION changed(p : part; x : REAL) : part;
  LOCAL q : part := p; END_LOCAL;
  q.r := x;
  RETURN (q);
END_FUNCTION;
PROCEDURE grow(VAR l : LIST OF REAL; x : REAL); INSERT(l, x, 0); END_PROCEDURE;
FUNCTION is_special(x : GENERIC) : LOGICAL; RETURN ('RANDOM.SPECIAL' IN TYPEOF(x)); END_FUNCTION;
";

const ATTRIBUTES: &str = "
  i : OPTIONAL INTEGER; r : OPTIONAL size; n : OPTIONAL NUMBER; b : OPTIONAL LOGICAL; s : OPTIONAL label;
  c : OPTIONAL colour; v : OPTIONAL amount; next : OPTIONAL part; parts : LIST OF part; reals : LIST OF REAL;
  grid : ARRAY [0:1] OF OPTIONAL INTEGER;
";

/// A capital is an operand: Number, Condition, Part, List of parts, Reals, String, and X for a part in scope. `x` is
/// a new variable, which is in scope from there on. The first few of each need no operand of their own kind.
const NUMBERS: (usize, &[&str]) = (
    10,
    &[
        "0",
        "2",
        "1.5",
        "4611686018427387904",
        "1.0E308",
        "X.i",
        "X.r",
        "X.n",
        "X.dim",
        "X.v",
        "P.r",
        "P.i",
        "(N + N)",
        "(N - N)",
        "(N * N)",
        "(N / N)",
        "(N DIV N)",
        "(N MOD N)",
        "(N ** 2)",
        "ABS(N)",
        "SQRT(N)",
        "-(N)",
        "NVL(N, N)",
        "SIZEOF(L)",
        "HIINDEX(R)",
        "HIINDEX(P.grid)",
        "P.reals[N]",
        "P.grid[N]",
        "LENGTH(S)",
        "same(N)",
        "SIZEOF(QUERY(x <* L | C))",
        "SIZEOF(QUERY(e <* P.grid | e > 0))",
        "SIZEOF(QUERY(e <* R | e > N))",
        "SIZEOF(['RANDOM.SPECIAL', 'RANDOM.BIN'] * TYPEOF(P))",
        "SIZEOF(TYPEOF(N))",
        "F(N, P)",
    ],
);
const CONDITIONS: (usize, &[&str]) = (
    4,
    &[
        "X.b",
        "EXISTS(X.next)",
        "(X.c = red)",
        "UNKNOWN",
        "(N = N)",
        "(F(1.5, X.next) > 0)",
        "(N <> N)",
        "(N < N)",
        "(N <= N)",
        "(N > N)",
        "(N >= N)",
        "({N < N <= N})",
        "(N :=: N)",
        "(C AND C)",
        "(C OR C)",
        "(C XOR C)",
        "(NOT C)",
        "(C = C)",
        "EXISTS(N)",
        "EXISTS(P)",
        "EXISTS(P.b)",
        "(P :=: P)",
        "(P :<>: P)",
        "(P IN L)",
        "(N IN R)",
        "(S = S)",
        "(S < S)",
        "(P.c <> P.c)",
        "(P.c < blue)",
        "('RANDOM.SPECIAL' IN TYPEOF(P))",
        "('RANDOM.SIZE' IN TYPEOF(N))",
        "('INTEGER' IN TYPEOF(N))",
        "(SIZEOF(QUERY(x <* L | C)) = 0)",
        "(SIZEOF(QUERY(e <* R | e > N)) > 0)",
    ],
);
const PARTS: (usize, &[&str]) = (
    2,
    &[
        "X",
        "X.next",
        "P.next",
        "P.parts[N]",
        "P.users[1]",
        "P\\special",
        "NVL(P, P)",
        "same(P)",
        "changed(P, N)",
    ],
);
const LISTS: (usize, &[&str]) = (
    2,
    &[
        "X.parts",
        "X.users",
        "P.parts",
        "USEDIN(P, 'RANDOM.PART.PARTS')",
        "QUERY(x <* L | C)",
        "(P.parts + P)",
        "[P, P]",
    ],
);
const REALS: (usize, &[&str]) = (1, &["X.reals", "P.reals", "[N, N]", "(P.reals + N)"]);
const STRINGS: (usize, &[&str]) = (
    2,
    &["X.s", "'a'", "P.s", "(S + S)", "NVL(S, 'b')", "same(S)"],
);

struct Writer {
    rng: Rng,
    scope: Vec<String>,
    /// How many of the functions may be called.
    functions: usize,
}

impl Writer {
    /// Replaces each letter that stands alone in `template`.
    fn fill(&mut self, template: &str, depth: usize) -> String {
        let outer = self.scope.len();
        let mut text = String::new();
        let mut variable = None;
        for piece in template.split_inclusive(|c: char| !c.is_ascii_alphanumeric() && c != '_') {
            let word = piece.trim_end_matches(|c: char| !c.is_ascii_alphanumeric() && c != '_');
            text += &match word {
                "N" => self.draw(NUMBERS, depth),
                "C" => self.draw(CONDITIONS, depth),
                "P" => self.draw(PARTS, depth),
                "L" => self.draw(LISTS, depth),
                "R" => self.draw(REALS, depth),
                "S" => self.draw(STRINGS, depth),
                "X" => self.scope[self.rng.usize(..self.scope.len())].clone(),
                "F" => format!("f{}", self.rng.usize(..self.functions)),
                "x" => variable.insert(format!("x{depth}")).clone(),
                other => other.to_owned(),
            };
            text += &piece[word.len()..];
            if piece.ends_with('|') {
                self.scope.extend(variable.take());
            }
        }
        self.scope.truncate(outer);
        text
    }

    fn draw(&mut self, (leaves, templates): (usize, &[&str]), depth: usize) -> String {
        let end = if depth == 0 { leaves } else { templates.len() };
        let template = templates[self.rng.usize(..end)];
        self.fill(template, depth.saturating_sub(1))
    }

    fn within(&mut self, part: &str, template: &str) -> String {
        self.scope = vec![part.to_owned()];
        self.fill(template, 3)
    }
}

pub const DERIVED: usize = 12;

/// The schema `random`. Each condition is a rule twice, once under NOT, so that findings tell UNKNOWN from TRUE.
pub fn schema(seed: u64) -> String {
    let mut writer = Writer {
        rng: Rng::with_seed(seed),
        scope: Vec::new(),
        functions: 1,
    };
    let mut text = format!("SCHEMA random;{DECLARATIONS}");
    text += "FUNCTION f0(a : REAL; p : part) : REAL; RETURN (a + p.r); END_FUNCTION;\n";
    for place in 1..4 {
        let body = "LOCAL t : REAL := a; l : LIST OF REAL := R; END_LOCAL;
            REPEAT k := 1 TO HIINDEX(l) WHILE NOT C; t := t + l[k] * N; IF C THEN ESCAPE; END_IF; END_REPEAT;
            grow(l, t); IF C THEN RETURN (l[2]); END_IF; RETURN (t);";
        text += &format!(
            "FUNCTION f{place}(a : REAL; p : part) : REAL; {} END_FUNCTION;\n",
            writer.within("p", body)
        );
        writer.functions += 1;
    }
    text += &format!("ENTITY part;{ATTRIBUTES}DERIVE dim : tally := SIZEOF(reals);\n");
    for place in 0..DERIVED {
        let template = [
            "REAL := N",
            "size := N",
            "LOGICAL := C",
            "INTEGER := SIZEOF(L)",
        ][place % 4];
        text += &format!("  d{place} : {};\n", writer.within("SELF", template));
    }
    text += "INVERSE users : SET OF part FOR next;\nWHERE plain : NOT is_special(SELF);\n";
    for place in 0..40 {
        let condition = writer.within("SELF", "C");
        text += &format!("  yes{place} : {condition};\n  no{place} : NOT {condition};\n");
    }
    text += "END_ENTITY;\nRULE whole FOR (part); WHERE\n";
    let guards = [
        "is_special(y)",
        "(NOT is_special(y))",
        "(SIZEOF(USEDIN(y, 'RANDOM.BIN.HELD')) > 0)",
        "(SIZEOF(QUERY(u <* USEDIN(y, 'RANDOM.PART.NEXT') | u.i > 0)) = 0)",
    ];
    for (place, guard) in guards.iter().cycle().take(8).enumerate() {
        let most = place / guards.len();
        let condition = writer.within("y", "C");
        text += &format!(
            "  g{place} : SIZEOF(QUERY(y <* part | {guard} AND {condition})) <= {most};\n"
        );
    }
    text + "END_RULE;\nEND_SCHEMA;\n"
}

/// Records for [`schema`]. If `is_faulty`, some values do not fit, and some records are short or unknown.
pub fn records(rng: &mut Rng, is_faulty: bool) -> String {
    const COUNT: usize = 8;
    const VALUES: [&[&str]; 11] = [
        &["$", "0", "1", "-3", "9223372036854775807"],
        &["$", "0.", "2.5", "-1.", "1.E308"],
        &["$", "2", "2.", "0.5"],
        &["$", ".T.", ".F.", ".U."],
        &["$", "'a'", "'b'", "'\\X\\E4'"],
        &["$", ".RED.", ".BLUE."],
        &["$", "SIZE(2.)", "TALLY(2)", "LABEL('a')", "#"],
        &["$", "#", "#"],
        &["()", "(#)", "(#,#,#)"],
        &["()", "(1.)", "(0.,2.,-1.)"],
        &["(1,2)", "($,0)"],
    ];
    const MISFITS: &[&str] = &[
        "$", "*", "1", "1.5", "'x'", ".RED.", ".T.", "#20", "#30", "#99", "(1,$,#)", "SIZE(1.)",
    ];
    let mut text = String::new();
    for number in 1..=COUNT {
        let is_special = rng.usize(..3) == 0;
        let mut values: Vec<_> = VALUES
            .iter()
            .map(|all| all[rng.usize(..all.len())])
            .collect();
        if is_special {
            values[0] = "*";
        }
        if is_faulty {
            values[rng.usize(..VALUES.len())] = MISFITS[rng.usize(..MISFITS.len())];
            values.truncate(if rng.usize(..8) == 0 { 9 } else { VALUES.len() });
        }
        text += &format!("#{number}={}(", if is_special { "SPECIAL" } else { "PART" });
        for (place, piece) in values.join(",").split('#').enumerate() {
            if place > 0 {
                text.push('#');
                if !piece.starts_with(|c: char| c.is_ascii_digit()) {
                    text += &rng.usize(1..=COUNT).to_string();
                }
            }
            text += piece;
        }
        text += ");\n";
    }
    text += &format!("#20=BIN((#{}));\n", rng.usize(1..=COUNT));
    if is_faulty && rng.bool() {
        text += "#30=UNHEARD_OF(#1);\n";
    }
    text
}
