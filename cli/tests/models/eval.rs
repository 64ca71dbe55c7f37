use crate::{command, finish, folder};

#[test]
fn an_expression_sees_the_instance_the_functions_and_the_populations() {
    let dir = folder(&[("a.stp", "#1=POST('it''s',2.,#2); #2=POST('b',3.,$);")]);
    let eval = |instance: &str, expression: &str| {
        finish(command(&dir, "eval a.stp").args([instance, expression]))
    };
    for (expression, value) in [
        ("SIZEOF(next.previous)", "1"),
        ("-height * 2", "-4.0"),
        ("[mark, next.next]", "['it''s', ?]"),
        ("QUERY(p <* post | p.height > SELF.height)", "[#2 post]"),
        ("TYPEOF(SELF)", "['S.POST']"),
        ("post('new', 1, next)", "post('new', 1.0, #2 post)"),
    ] {
        assert_eq!(eval("#1", expression).out.trim_end(), value);
    }
    for (instance, expression, code, words) in [
        ("1", "heigth", 1, "`height`"),
        ("1", "endless(0)", 1, "limit"),
        ("9", "1", 2, "no instance #9"),
    ] {
        let run = eval(instance, expression);
        assert!(run.code == code && run.err.contains(words), "{}", run.err);
    }
}

#[test]
fn the_instance_may_be_given_by_a_unique_key() {
    let dir = folder(&[(
        "a.stp",
        "#1=POST('a=b',2.,$); #2=POST('001',3.,$); #3=POST('c',4.,$);",
    )]);
    for (instance, code, height) in [
        ("mark=a=b", 0, "2.0"),
        ("001", 0, "3.0"),
        ("c", 0, "4.0"),
        ("03", 0, "4.0"),
        ("d", 2, ""),
        ("height=2", 2, ""),
    ] {
        let run = finish(&mut command(&dir, &format!("eval a.stp {instance} height")));
        assert_eq!(
            (run.code, run.out.trim_end()),
            (code, height),
            "{instance}: {}",
            run.err
        );
    }
}
