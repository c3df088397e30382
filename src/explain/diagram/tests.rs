use super::*;

fn run(from: i64, to: i64, value: i64) -> Run {
    Run { from: from.into(), to: to.into(), value: vec![value.into()] }
}

fn pointer(name: &str, address: i64) -> (Label, Value) {
    (Label::new(|_| name.into()), Value::Pointer(address.into()))
}

#[test]
fn cells_make_records_and_pointers_lead_to_slots_to_nil_or_out_of_the_heap() {
    let link = Role { continues: true, pointers: vec![0], ..Role::default() };
    let roles = [(1, Role::default()), (2, link.clone()), (3, Role::default()), (4, link)];
    let shape =
        Shape { roles: roles.map(|(address, role)| (address.into(), role)).into(), ..Shape::default() };
    let variables = vec![pointer("x", 1), pointer("inner", 4), pointer("lost", 50), pointer("end", 0)];
    let diagram = Diagram::new(variables, &[run(1, 3, 3), run(4, 20, 0)], &shape);

    let told = |node: &Vertex| {
        let slots: Vec<_> = node.slots.iter().map(|slot| slot.value.as_str()).collect();
        format!("{}..{}: {}", node.address, node.last.as_deref().unwrap_or_default(), slots.join(" "))
    };
    assert_eq!(
        diagram.records.iter().map(told).collect::<Vec<_>>(),
        ["1..: 3 3", "3..: 3 nil", "5..20: 0", "50..: "]
    );
    let at = |record, slot| Some(Pointee { record, slot });
    assert_eq!(diagram.records[0].slots.iter().map(|slot| slot.target).collect::<Vec<_>>(), [None, at(1, 0)]);
    let targets: Vec<_> = diagram.variables.iter().map(|root| root.target).collect();
    assert_eq!(targets, [at(0, 0), at(1, 1), at(3, 0), None]);
}

#[test]
fn a_large_heap_is_cut_and_says_so() {
    let heap: Vec<Run> = (1..=1000).map(|address| run(address, address, address)).collect();
    let diagram = Diagram::new(vec![pointer("x", 900)], &heap, &Shape::default());
    assert_eq!((diagram.records.len(), diagram.omitted.as_deref()), (MOST_FIELDS, Some("880")));
    assert_eq!(diagram.variables[0].target, None);
}
