//! Faults and lints in expressions and statements.

use crate::support::check;

#[test]
fn operands() {
    check(
        "TYPE k = ENUMERATION OF (on); END_TYPE; TYPE m = ENUMERATION OF (up); END_TYPE;
         ENTITY p; END_ENTITY;
         ENTITY e; n : INTEGER; s : STRING; l : LIST OF INTEGER; r : p; c : k; WHERE
           n = s; --! type-mismatch
           NOT n; --! type-mismatch
           n AND TRUE; --! type-mismatch
           -s = 1; --! type-mismatch
           s IN l; --! type-mismatch
           n IN n; --! type-mismatch
           SIZEOF(l + s) > 0; --! type-mismatch
           SIZEOF(n) > 0; --! type-mismatch
           SIZEOF(l, l) > 0; --! argument-count
           r < SELF; --! type-mismatch
           c = up; --! type-mismatch
           c = k.off; --! unknown-item
           n[1] = 1; --! type-mismatch
           l[s] = 1; --! type-mismatch
           n.x = 1; --! type-mismatch
           {1 < s < 'z'}; --! type-mismatch
           SIZEOF(QUERY(i <* l | i)) = 0; --! type-mismatch
           SIZEOF(p) = 0; --! wrong-kind
           (SIZEOF(l + n) + SIZEOF(n + l) + SIZEOF(l - l) > n / 2) AND (s[1:2] + s LIKE s) AND (c >= on);
         END_ENTITY;",
    );
}

#[test]
fn what_only_run_time_can_tell_is_accepted() {
    check(
        r"ENTITY p; END_ENTITY; ENTITY q SUBTYPE OF (p); z : REAL; END_ENTITY; ENTITY r SUBTYPE OF (p); END_ENTITY;
          TYPE word = STRING; END_TYPE; TYPE count = INTEGER; END_TYPE; TYPE u = SELECT (word, count, p); END_TYPE;
          FUNCTION f(x : q; g : GENERIC; n : INTEGER) : BOOLEAN; RETURN (x.z + g.z + g[1] > n); END_FUNCTION;
          ENTITY e; a : p; b : r; v : u; WHERE f(a, v, 3 / 2); f(v, ?, v); v + 1 > v.z; v LIKE 'a'; b\q.z > 0; END_ENTITY;",
    );
}

#[test]
fn calls_and_statements() {
    check(
        "ENTITY p; x : REAL; DERIVE d : REAL := x; END_ENTITY; ENTITY other; END_ENTITY;
         CONSTANT c : REAL := 1; half : INTEGER := 0.5; END_CONSTANT; --! type-mismatch
         PROCEDURE bump(VAR n : REAL); n := n + 1; RETURN (n); END_PROCEDURE; --! misplaced
         FUNCTION head(l : LIST OF GENERIC : t) : GENERIC : t; RETURN (l[1]); END_FUNCTION;
         FUNCTION f(a : p; l : LIST OF REAL) : REAL;
           a := other(); --! type-mismatch
           a := p(1, 2); --! argument-count
           a := p('x'); --! type-mismatch
           a := head(l); --! type-mismatch
           a.d := 1; --! invalid-assignment
           c := 2; --! invalid-assignment
           bump(1); --! invalid-assignment
           f(a, l); --! wrong-kind
           l[1] := bump(a.x); --! wrong-kind
           l[1] := SIZOF(l); --! unknown-name
           INSERT(l, 'x', 0); --! type-mismatch
           REMOVE(l); --! argument-count
           REPEAT i := 1 TO 2; i := 3; END_REPEAT; --! invalid-assignment
           IF a.x THEN SKIP; END_IF; --! type-mismatch misplaced
           CASE a.x OF 'one' : RETURN; END_CASE; --! type-mismatch misplaced
           RETURN (SELF); --! misplaced
           RETURN ('x'); --! type-mismatch
         END_FUNCTION;",
    );
}

#[test]
fn a_fault_has_no_echoes() {
    check(
        "ENTITY e; x : nothing; --! unknown-type
         WHERE
           x.part[1].size > x + 1;
           SIZEOF(QUERY(i <* none | i.size > 0)) = 0; --! unknown-name
           SELF.gone[1].deeper.x; --! unknown-attribute
         END_ENTITY;
         ENTITY f SUBTYPE OF (missing); UNIQUE id; WHERE id > 0; END_ENTITY; --! unknown-type",
    );
}

#[test]
fn an_attribute_from_two_supertypes_needs_a_qualifier() {
    check(
        r"ENTITY b; n : REAL; END_ENTITY; ENTITY c; n : REAL; END_ENTITY;
          ENTITY d SUBTYPE OF (b, c); WHERE
            SELF\b.n > SELF\c.n;
            n > 0; --! ambiguous-attribute
            SELF.n > 0; --! ambiguous-attribute
          END_ENTITY;",
    );
}

#[test]
fn lints() {
    check(
        r"ENTITY top SUPERTYPE OF (ONEOF (a, b)); END_ENTITY; ENTITY b SUBTYPE OF (top); y : REAL; END_ENTITY;
          FUNCTION f(used : b; --! unused-parameter
                     name : STRING) : LOGICAL;
            LOCAL i, written : INTEGER; END_LOCAL; --! unused-variable unused-variable
            REPEAT i := 1 TO 2; written := i; END_REPEAT;
            RETURN (name = 'a.b');
          END_FUNCTION;
          ENTITY a SUBTYPE OF (top); x : LIST OF REAL; r : b; WHERE
            x[1] = SELF\a.x[1]; --! self-comparison
            x[1] = x[2];
            SELF\b.y > 0; --! unrelated-qualifier
            SELF.y > 0; --! doubtful-attribute
            SELF :=: r; --! unrelated-types
            f(SELF, 'S.B'); --! unrelated-types
            f(r, 'S.TPO'); --! unknown-type-string
            'OLD.B' IN TYPEOF(r); --! foreign-prefix
            'B' IN TYPEOF(r); --! unknown-type-string
            'real' IN TYPEOF(r);
            SIZEOF(['S.A', 'S.C'] * TYPEOF(r)) = 1; --! unknown-type-string
            SIZEOF(USEDIN(r, 'S.A.Q')) = 1; --! unknown-role-string
            SIZEOF(USEDIN(r, 'S.A')) = 1; --! unknown-role-string
            'S.A.RR' IN ROLESOF(r); --! unknown-role-string
            USEDIN(r, '')[1].nowhere; --! doubtful-attribute
          END_ENTITY;",
    );
}

#[test]
fn the_elements_of_a_literal_have_a_type_in_common() {
    check(
        "TYPE count = INTEGER; END_TYPE; TYPE flag = BOOLEAN; END_TYPE;
         TYPE either = SELECT (count, flag); END_TYPE;
         ENTITY p; END_ENTITY; ENTITY q; END_ENTITY;
         ENTITY e; n : INTEGER; a : p; b : q; rows : LIST OF LIST OF p;
         DERIVE
           reals : LIST OF REAL := [1, 2.0, ?];
           mixed : LIST OF REAL := [1.0, 'two']; --! mixed-aggregate
           nested : LIST OF LIST OF REAL := [[1.0], [2.0, TRUE]]; --! mixed-aggregate
           uneven : LIST OF LIST OF REAL := [[1.0], ['two']]; --! mixed-aggregate
           strangers : SET OF p := [a, b]; --! mixed-aggregate
           selected : LIST OF either := [1, TRUE];
           unselected : LIST OF either := [1, 'two']; --! mixed-aggregate
         WHERE
           n IN [1, 'two']; --! mixed-aggregate
           SIZEOF([1, 'two']) = 2; --! mixed-aggregate
           SIZEOF([1, TRUE]) = SIZEOF([a, b]);
           SIZEOF(rows + [a, ?]) > 0;
         END_ENTITY;",
    );
}
