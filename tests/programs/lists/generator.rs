//! Random procedures over lists and trees that are right or nearly so: the library's with a slip in them, and clients
//! of the library whose `ensures` is written to fit a few sample runs.

use fastrand::Rng;

use super::machine::{Heap, Machine, Stop, Store, VARIABLES, Value, braced, call, holds, locals, matches};

pub struct Generator(pub Rng);

impl Generator {
    fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.0.usize(..choices.len())]
    }

    fn record(&mut self, heap: &Heap) -> i64 {
        (self.0.i64(1..12)..).find(|at| heap.range(*at..at + 2).next().is_none()).expect("the heap is finite")
    }

    /// Adds a list or a tree to the heap, and returns its root.
    fn grow(&mut self, heap: &mut Heap, is_tree: bool, size: u32) -> i64 {
        if size == 0 || self.0.u32(..4) == 0 {
            return 0;
        }
        let first = if is_tree { self.grow(heap, true, size / 2) } else { self.0.i64(0..3) };
        let (next, at) = (self.grow(heap, is_tree, size - 1), self.record(heap));
        heap.extend([(at, first), (at + 1, next)]);
        at
    }

    /// A state that the procedure requires, if this try finds one.
    pub fn state(&mut self, code: &[&str]) -> Option<(Store, Heap)> {
        let (requires, mut heap) = (braced(code[1]), Heap::new());
        let mut store: Store = locals(code).map(|name| (name, Value::Number(self.0.i64(0..3)))).collect();
        for name in ["x", "y"].into_iter().filter(|name| requires.contains(&format!("{name})"))) {
            let size = self.0.u32(..5);
            store.insert(name.into(), Value::Number(self.grow(&mut heap, requires.contains("tree"), size)));
        }
        let (store, _) = matches(requires, &store, &heap).into_iter().find(|(_, rest)| rest.is_empty())?;
        Some((store, heap))
    }

    /// Runs the procedure with an allocator that likes to reuse addresses.
    pub fn run(
        &mut self,
        file: &[&str],
        code: &[&str],
        (store, heap): &mut (Store, Heap),
    ) -> Result<i64, Stop> {
        let allocator = &mut |_, heap: &Heap| self.record(heap);
        let mut machine = Machine { file, heap: heap.clone(), steps: 0, allocator, fuel: 300 };
        let outcome = machine.run(code, store, true);
        *heap = machine.heap;
        outcome
    }

    /// Drops, moves or changes a line.
    fn slip(&mut self, code: &mut Vec<String>) {
        let is_simple = |line: &String| line.ends_with(';') && !line.starts_with("return");
        let at = self.0.usize(2..code.len() - 1);
        let changes = [
            ("->next", "->val"),
            (" != ", " == "),
            (" == ", " != "),
            (" , 2 ", " , 1 "),
            (" + 1", ""),
            ("s ++ t", "t ++ s"),
            ("p ++ q", "q ++ p"),
            ("rev(p)", "p"),
            ("rev(s)", "s"),
            ("n = len(p) & ", ""),
            ("result = len(s) & ", ""),
            ("list(s, result)", "list(result)"),
        ];
        let (old, new) = changes[self.0.usize(..changes.len())];
        match self.0.u32(..5) {
            0 if is_simple(&code[at]) => drop(code.remove(at)),
            1 if is_simple(&code[at]) && is_simple(&code[at + 1]) => code.swap(at, at + 1),
            2 if code[at].ends_with(';') => {
                let [old, new] = [(); 2].map(|()| format!(" {}", self.pick(&VARIABLES)));
                code[at] = code[at]
                    .replace(&format!("{old} "), &format!("{new} "))
                    .replace(&format!("{old}-"), &format!("{new}-"));
            }
            _ => code
                .iter_mut()
                .skip(at)
                .filter(|line| line.contains(old))
                .take(1)
                .for_each(|it| *it = it.replacen(old, new, 1)),
        }
    }

    fn statement(&mut self) -> String {
        let [a, b, c] = [(); 3].map(|()| self.pick(&["x", "y", "z"]));
        match self.0.u32(..12) {
            0 => format!("n = {} ( {a} ) ;", self.pick(&["size", "count", "clear"])),
            1 | 2 => format!("{a} = {} ( {b} ) ;", self.pick(&["turn", "copy", "pop"])),
            3 => format!("{a} = join ( {b} , {c} ) ;"),
            4 => format!("{a} = push ( {b} , 1 ) ;"),
            5 => format!("{a} = cons ( 2 , {} ) ;", self.pick(&[b, "nil"])),
            6 => format!("{a} = {b}->next ;"),
            7 => format!("{a}->next = {} ;", self.pick(&[b, "nil"])),
            8 => format!("{a}->val = 1 ;"),
            9 => format!("free ( {a} , 2 ) ;"),
            _ => format!("if ( {a} != nil ) {{\n{}\n}}", self.statement()),
        }
    }

    fn client(&mut self, file: &[&str]) -> String {
        let requires = self.pick(&[
            "list(s, x) * list(t, y)",
            "x != nil & list(s, x) * list(t, y)",
            "list([v] ++ s, x) * list(t, y)",
        ]);
        let text = |body: &str, ensures: &str, result: &str| {
            format!(
                "proc client ( x , y , z )\nrequires {{ {requires} }}\nensures {{ {ensures} }}\n{{\n{body}return {result} ;\n}}"
            )
        };
        let (samples, mut body) = (self.0.usize(2..12), String::new());
        // The states at entry and the heaps and results at exit, unless a run fails before its `ensures`.
        let ends = |own: &mut Generator, text: &str| {
            let code: Vec<&str> = text.lines().collect();
            let starts: Vec<_> = (0..60).filter_map(|_| own.state(&code)).take(samples).collect();
            let end = |start: (Store, Heap)| {
                let mut state = start.clone();
                matches!(own.run(file, &code, &mut state), Ok(_) | Err(Stop::Fault(2, _)))
                    .then_some((start.0, state))
            };
            starts.into_iter().map(end).collect::<Option<Vec<_>>>()
        };
        for _ in 0..self.0.usize(2..9) {
            let longer = format!("{body}{}\n", self.statement());
            if ends(self, &text(&longer, "emp", "0")).is_some() || self.0.u32(..30) == 0 {
                body = longer;
            }
        }
        let samples = ends(self, &text(&body, "emp", "0")).unwrap_or_default();
        let contents = [
            "s, ",
            "t, ",
            "rev(s), ",
            "rev(t), ",
            "s ++ t, ",
            "t ++ s, ",
            "[v] ++ s, ",
            "[1] ++ s, ",
            "[2] ++ t, ",
            "",
        ];
        let contents: Vec<&str> =
            contents.into_iter().filter(|it| requires.contains('v') || !it.contains("[v")).collect();
        for _ in 0..300 {
            let result = self.pick(&["x", "y", "z"]);
            let roots: Vec<&str> =
                ["result", "x", "y"].into_iter().filter(|root| *root == "result" || self.0.bool()).collect();
            let lists: Vec<String> =
                roots.iter().map(|root| format!("list({}{root})", self.pick(&contents))).collect();
            let fits = |(entry, (store, heap)): &(Store, (Store, Heap))| {
                let exit =
                    entry.clone().into_iter().chain([("result".into(), store[result].clone())]).collect();
                holds(&lists.join(" * "), &exit, heap)
            };
            if samples.iter().all(fits) {
                return text(&body, &lists.join(" * "), result);
            }
        }
        text(&body, "list(x) * list(y)", "0")
    }

    /// A procedure with this name, which may call itself and those of the library.
    pub fn procedure(&mut self, library: &str, name: &str) -> String {
        let originals: Vec<&str> =
            library.trim_end().split("\n\n").filter(|part| part.starts_with("proc")).collect();
        let is_client = self.0.u32(..3) > 0;
        let text = if is_client {
            self.client(&library.lines().collect::<Vec<_>>())
        } else {
            self.pick(&originals).into()
        };
        let mut code: Vec<String> = text.lines().map(String::from).collect();
        for _ in 0..if is_client { self.0.u32(..2) } else { 4 } {
            self.slip(&mut code);
        }
        code.join("\n").replace(&format!(" {} (", call(&text).expect("a heading").0), &format!(" {name} ("))
    }
}
