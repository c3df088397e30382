//! The translation P, as one step: which clause of the paper's Figure 1 applies to a call, and the calls whose
//! conjunction it is. The decision, the page and the printed steps all go through here.
//!
//! The calls of a clause are its *cases*, numbered from 0 and built on demand: (ArrArr) has `3·2^|S| − 2`. What the
//! cases add to Π excludes one another, and covers every store in which Π holds.

use super::{Call, Conjunct, Member, Pair, Source};
use crate::heap::Relation::{Eq, Gt, Le, Lt};
use crate::heap::{Atom, Term, Tuple};
use crate::presburger::{Assignment, Int, Var};

/// A clause of P. Those that act on one member of S give its place there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Clause {
    EmpL,
    EmpR(usize),
    EmpNEmp(usize),
    EmpEmp,
    NEmpEmp(usize),
    Empty,
    CellCell,
    CellArray(usize),
    /// The place is that of the first member whose head is a cell.
    ArrayCell(usize),
    ArrayArray,
}

/// Which head array is the shortest, in a case of (ArrArr).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// The antecedent's: the paper's first family.
    Left,
    /// Those of I′: its second family.
    Right,
    /// Those of I′, which end before they start: the case that repair 3 adds.
    Backwards,
}

/// A case of (ArrArr): its family, and for each member of S whether it is in I′.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Shortest {
    pub family: Family,
    pub members: Vec<bool>,
}

impl Clause {
    /// The name that the paper gives it.
    pub fn name(self) -> &'static str {
        match self {
            Clause::EmpL => "EmpL",
            Clause::EmpR(_) => "EmpR",
            Clause::EmpNEmp(_) => "EmpNEmp",
            Clause::EmpEmp => "EmpEmp",
            Clause::NEmpEmp(_) => "NEmpEmp",
            Clause::Empty => "empty",
            Clause::CellCell => "↦↦",
            Clause::CellArray(_) => "↦Arr",
            Clause::ArrayCell(_) => "Arr↦",
            Clause::ArrayArray => "ArrArr",
        }
    }

    /// Whether it gives a formula, and no further call.
    pub fn is_leaf(self) -> bool {
        matches!(self, Clause::EmpEmp | Clause::Empty)
    }
}

impl Call {
    /// The first clause, from the top of the figure, that matches.
    pub fn clause(&self) -> Clause {
        let find = |test: fn(Option<&Atom>) -> bool| {
            self.right.iter().position(|member| test(member.pair.atoms.head()))
        };
        let head = self.left.atoms.head();
        if matches!(head, Some(Atom::Emp)) {
            Clause::EmpL
        } else if let Some(place) = find(|head| matches!(head, Some(Atom::Emp))) {
            Clause::EmpR(place)
        } else if head.is_none() {
            find(|head| head.is_some()).map_or(Clause::EmpEmp, Clause::EmpNEmp)
        } else if let Some(place) = find(|head| head.is_none()) {
            Clause::NEmpEmp(place)
        } else if self.right.is_empty() {
            Clause::Empty
        } else if matches!(head, Some(Atom::Cell { .. })) {
            find(|head| matches!(head, Some(Atom::Array { .. }))).map_or(Clause::CellCell, Clause::CellArray)
        } else {
            find(|head| matches!(head, Some(Atom::Cell { .. }))).map_or(Clause::ArrayArray, Clause::ArrayCell)
        }
    }

    /// How many cases the call's clause has.
    pub fn case_count(&self) -> Int {
        match self.clause() {
            Clause::EmpEmp | Clause::Empty => Int::ZERO,
            Clause::ArrayCell(_) => 2.into(),
            Clause::CellArray(_) => 3.into(),
            Clause::ArrayArray => Int::power_of_two(self.right.len()) * Int::from(3) - Int::from(2),
            _ => Int::ONE,
        }
    }

    /// The call of the case with this number, which is below [`Call::case_count`].
    pub fn case(&self, number: &Int) -> Call {
        let small = number.to_i64();
        match self.clause() {
            Clause::EmpL => self.with(self.left.advance([], []), self.right.clone()),
            Clause::EmpR(place) => {
                self.replacing(place, self.left.clone(), Some(self.right[place].pair.advance([], [])))
            }
            Clause::EmpNEmp(place) | Clause::NEmpEmp(place) => self.replacing(place, self.left.clone(), None),
            Clause::CellCell => self.cell_cell(),
            Clause::CellArray(place) => self.cell_array(place, small),
            Clause::ArrayCell(_) => self.array_cell(small == Some(0)),
            Clause::ArrayArray => self.array_array(&self.shortest(number)),
            Clause::EmpEmp | Clause::Empty => unreachable!("a leaf has no cases"),
        }
    }

    /// The number of the one case whose Π holds in `store`, given that this call's does.
    pub fn case_at(&self, store: &Assignment) -> Int {
        let extent = |pair: &Pair| {
            let (first, last) = pair.head_ends();
            last.value(store) - first.value(store)
        };
        match self.clause() {
            Clause::CellArray(place) => match extent(&self.right[place].pair) {
                m if m.is_zero() => 0.into(),
                m if m.is_positive() => 1.into(),
                _ => 2.into(),
            },
            Clause::ArrayCell(_) => i64::from(extent(&self.left).is_zero()).into(),
            Clause::ArrayArray => {
                let (m, extents): (_, Vec<Int>) =
                    (extent(&self.left), self.right.iter().map(|member| extent(&member.pair)).collect());
                let least = extents.iter().fold(&m, |least, extent| least.min(extent));
                let families_before = if *least == m { 0 } else { 1 + i64::from(least.is_negative()) };
                let nonempty = Int::power_of_two(extents.len()) - Int::ONE;
                nonempty * Int::from(families_before)
                    + Int::from_bits(extents.iter().map(|extent| extent == least))
            }
            _ => Int::ZERO,
        }
    }

    /// The case of (ArrArr) with this number. I′ counts up in binary, and is empty in the first family alone.
    pub fn shortest(&self, number: &Int) -> Shortest {
        let nonempty = Int::power_of_two(self.right.len()) - Int::ONE;
        let before = (number - Int::ONE).max(Int::ZERO).div_floor(&nonempty);
        let family = match before.to_i64() {
            Some(0) => Family::Left,
            Some(1) => Family::Right,
            _ => Family::Backwards,
        };
        Shortest { family, members: (number - before * nonempty).to_bits(self.right.len()) }
    }

    fn with(&self, left: Pair, right: Vec<Member>) -> Call {
        Call { left, right, opened: self.opened.clone(), next_fresh: self.next_fresh, width: self.width }
    }

    /// The call in which each member's pair is what `change` makes of it, or is dropped.
    fn changing(&self, left: Pair, mut change: impl FnMut(usize, &Pair) -> Option<Pair>) -> Call {
        let mut right = Vec::with_capacity(self.right.len());
        for (place, member) in self.right.iter().enumerate() {
            right.extend(change(place, &member.pair).map(|pair| Member { pair, ..*member }));
        }
        self.with(left, right)
    }

    fn replacing(&self, place: usize, left: Pair, mut new: Option<Pair>) -> Call {
        self.changing(left, |other, pair| if other == place { new.take() } else { Some(pair.clone()) })
    }

    fn left_fields(&self) -> &[Term] {
        self.left.atoms.head().map_or(&[], Atom::fields)
    }

    /// (↦↦): every head is a cell. They go, and each succedent must have matched the antecedent's.
    fn cell_cell(&self) -> Call {
        let (t, _) = self.left.head_ends();
        self.changing(self.left.advance(self.left.below_rest(t), []), |_, pair| {
            let (t_i, _) = pair.head_ends();
            let fields = self.left_fields().iter().zip(pair.atoms.head().map_or(&[][..], Atom::fields));
            let equations =
                [(t, t_i)].into_iter().chain(fields).map(|(a, b)| Conjunct::new(a, Eq, b, Source::Clause));
            Some(pair.advance(equations.chain(pair.below_rest(t_i)), []))
        })
    }

    /// (↦Arr): a succedent's array faces a cell. It has one cell, or more, or is false.
    fn cell_array(&self, place: usize, case: Option<i64>) -> Call {
        let pair = &self.right[place].pair;
        let (first, last) = pair.head_ends();
        let cell = Atom::Cell { address: first.clone(), value: self.left_fields().into() };
        let (relation, new) = match case {
            Some(0) => (Eq, Some(pair.advance([], [cell]))),
            Some(1) => (Gt, Some(pair.advance([], [cell, array(first.plus(1), last)]))),
            _ => (Lt, None),
        };
        self.replacing(place, self.left.assume([Conjunct::new(last, relation, first, Source::Clause)]), new)
    }

    /// (Arr↦): the antecedent's array faces a cell. Its first cell is taken out, with a fresh value.
    fn array_cell(&self, is_longer: bool) -> Call {
        let (first, last) = self.left.head_ends();
        let z: Tuple = (self.next_fresh..).take(self.width).map(|number| Var(number).into()).collect();
        let cell = Atom::Cell { address: first.clone(), value: z.clone() };
        let guard = Conjunct::new(last, if is_longer { Gt } else { Eq }, first, Source::Clause);
        let rest = is_longer.then(|| array(first.plus(1), last));
        Call {
            left: self.left.advance([guard], [cell].into_iter().chain(rest)),
            right: self.right.clone(),
            opened: self.opened.prepend((first.clone(), z)),
            next_fresh: self.next_fresh + self.width as u32,
            width: self.width,
        }
    }

    /// (ArrArr): every head is an array. Each loses as many cells as the shortest has.
    fn array_array(&self, Shortest { family, members }: &Shortest) -> Call {
        let ((t, t_last), m) = (self.left.head_ends(), self.left.head_extent());
        let extents: Vec<Term> = self.right.iter().map(|member| member.pair.head_extent()).collect();
        let least_place = members.iter().position(|member| *member).filter(|_| *family != Family::Left);
        let least = least_place.map_or(&m, |place| &extents[place]);
        let compared =
            extents.iter().zip(members).enumerate().filter(|(place, _)| Some(*place) != least_place);
        let guards = compared.map(|(_, (m_i, member))| {
            Conjunct::new(least, if *member { Eq } else { Lt }, m_i, Source::Clause)
        });
        let shorter = Conjunct::new(least, Lt, &m, Source::Clause);
        let left = match family {
            Family::Left => {
                let proper = Conjunct::new(t, Le, t_last, Source::Clause);
                self.left.advance(guards.chain([proper]).chain(self.left.below_rest(t_last)), [])
            }
            Family::Right => {
                let forwards = Conjunct::new(&Term::default(), Le, least, Source::RepairSize);
                let rest = array((t.linear() + least).plus(1), t_last);
                self.left.advance([shorter].into_iter().chain(guards).chain([forwards]), [rest])
            }
            Family::Backwards => {
                let backwards = Conjunct::new(least, Lt, &Term::default(), Source::RepairSize);
                let left = self.left.assume([shorter].into_iter().chain(guards).chain([backwards]));
                return self.changing(left, |place, pair| (!members[place]).then(|| pair.clone()));
            }
        };
        self.changing(left, |place, pair| {
            let (t_i, t_i_last) = pair.head_ends();
            let (same_start, cut) = (Conjunct::new(t, Eq, t_i, Source::RepairStart), t_i.linear() + least);
            Some(match members[place] {
                true => pair.advance([same_start].into_iter().chain(pair.below_rest(&cut.into())), []),
                false => pair.advance([same_start], [array(cut.plus(1), t_i_last)]),
            })
        })
    }
}

fn array(first: impl Into<Term>, last: &Term) -> Atom {
    Atom::Array { first: first.into(), last: last.clone() }
}
