//! The flags, and the text of `--help`.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, CommandFactory, FromArgMatches, Parser, Subcommand, ValueEnum};

use crate::{Method, Options};

const EXAMPLES: &str = "\
Examples:
  heapfold check -e 'Array(x,x) |- x -> 0 | Ex y. 0 < y & x -> y'
  heapfold check --json --expect benchmarks/
  heapfold check -e 'P * (P -* Q) |- Q'
  heapfold models -e 'x -> 1 * true & y -> 1 * true'
  heapfold steps --method translation example.sli
  heapfold smt example.sli | z3 -in
  heapfold verify programs.hoare

Exit status:
  0  all valid      2  bad input or usage
  1  some invalid   3  some unknown
  2 wins over 3, and 3 over 1. With --expect, 0 or 1 says whether all is as expected.";

const SOLVE_EXAMPLES: &str = "\
Examples:
  heapfold solve problem.smt2
  heapfold solve --json --expect --timeout 5 qf_shls_entl/

Exit status:
  0  all answered   2  bad input or usage   3  some unknown
  With --expect, 0 or 1 says whether all is as expected.";

/// Decides entailments of separation logic with arrays.
#[derive(Parser)]
#[command(name = "heapfold", version, after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Say whether each entailment holds, with a countermodel if it does not
    #[command(after_help = EXAMPLES)]
    Check {
        #[command(flatten)]
        inputs: Inputs,
        #[command(flatten)]
        deciding: Deciding,
        #[command(flatten)]
        reporting: Reporting,
        /// Say why each valid entailment holds: the cases of its proof, with their witnesses and facts
        #[arg(long)]
        why: bool,
    },
    /// Say whether each Hoare triple holds, with a failing run if it does not
    #[command(after_help = "Example:\n  heapfold verify -e '{ emp } p = malloc(4); *p = 1; { true }'")]
    Verify {
        #[command(flatten)]
        inputs: Inputs,
        #[command(flatten)]
        deciding: Deciding,
        #[command(flatten)]
        reporting: Reporting,
    },
    /// Answer each check-sat of SMT-LIB with SL-COMP's separation logic: sat, unsat or unknown
    #[command(
        after_help = SOLVE_EXAMPLES,
        mut_arg("json", |flag| flag.help("Print a line of JSON for each file, about its last check-sat")),
        mut_arg("expect", |flag| flag.help("Compare each file's last answer with its :status"))
    )]
    Solve {
        #[command(flatten)]
        inputs: Inputs,
        /// The time limit for each answer
        #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds, allow_negative_numbers = true)]
        timeout: Duration,
        #[command(flatten)]
        reporting: Reporting,
    },
    /// Print several small states that satisfy each lone formula, or say that there is none
    #[command(after_help = "Example:\n  heapfold models -e 'x -> 1 * true & y -> 1 * true'\n\n\
                      The exit status is 1 if some formula has no model.")]
    Models {
        #[command(flatten)]
        inputs: Inputs,
        /// The time limit for each formula
        #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds, allow_negative_numbers = true)]
        timeout: Duration,
        /// The most states for each formula
        #[arg(long, short = 'n', value_name = "COUNT", default_value = "6")]
        count: NonZeroUsize,
        /// Print a line of JSON for each formula
        #[arg(long)]
        json: bool,
    },
    /// Print every step: the frame, the sorted entailments and the calls of P, or the direct method's conditions
    #[command(
        after_help = "Example:\n  heapfold steps --method translation -e 'Array(1,2) |- 1 -> _ * 2 -> _'"
    )]
    Steps {
        #[command(flatten)]
        inputs: Inputs,
        #[command(flatten)]
        deciding: Deciding,
    },
    /// Print the formula in SMT-LIB: one check-sat for each entailment, where unsat means valid
    #[command(after_help = "Example:\n  heapfold smt --method translation example.sli | z3 -in")]
    Smt {
        #[command(flatten)]
        inputs: Inputs,
        #[command(flatten)]
        deciding: Deciding,
        /// Decide first, and print the kernel's question about the proof, which is unsat if the proof stands
        #[arg(long)]
        proof: bool,
    },
    /// Print a script that completes this command in a shell
    #[command(after_help = "Example:\n  source <(heapfold completions bash)")]
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
pub struct Inputs {
    /// Files, folders to search, or - for standard input, which is also the default
    #[arg(value_name = "FILE|FOLDER|-", value_hint = clap::ValueHint::AnyPath)]
    pub paths: Vec<PathBuf>,
    /// Read this text
    #[arg(short = 'e', value_name = "TEXT", allow_hyphen_values = true)]
    pub texts: Vec<String>,
    /// For each text, how many paths come before it.
    #[arg(skip)]
    pub paths_before: Vec<usize>,
}

impl Command {
    /// From the process's arguments. Bad ones end the process.
    pub fn given() -> Command {
        let matches = Arguments::command().get_matches();
        let mut command = Arguments::from_arg_matches(&matches).unwrap_or_else(|error| error.exit()).command;
        if let Command::Check { inputs, .. }
        | Command::Verify { inputs, .. }
        | Command::Solve { inputs, .. }
        | Command::Models { inputs, .. }
        | Command::Steps { inputs, .. }
        | Command::Smt { inputs, .. } = &mut command
            && let Some((_, matches)) = matches.subcommand()
        {
            let places = |name| matches.indices_of(name).into_iter().flatten();
            let paths: Vec<usize> = places("paths").collect();
            inputs.paths_before =
                places("texts").map(|text| paths.partition_point(|path| *path < text)).collect();
        }
        command
    }
}

#[derive(Args)]
pub struct Deciding {
    /// The decision procedure
    #[arg(long, value_enum, default_value = "auto")]
    method: MethodName,
    /// The time limit for each answer
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds, allow_negative_numbers = true)]
    timeout: Duration,
    /// Turn off the frame rule F
    #[arg(long)]
    no_frame: bool,
    /// Turn off the pruning U
    #[arg(long)]
    no_prune: bool,
}

#[derive(Args)]
pub struct Reporting {
    /// Print a line of JSON for each answer
    #[arg(long)]
    pub json: bool,
    /// Compare each verdict with the `// RESULT:` comment before it
    #[arg(long)]
    pub expect: bool,
    /// How many to decide at once [default: one for each core]
    #[arg(long, short, value_name = "COUNT")]
    pub jobs: Option<NonZeroUsize>,
}

#[derive(Clone, Copy, ValueEnum)]
enum MethodName {
    /// One that is complete for the entailment, and the faster if both are
    Auto,
    /// The paper's translation P, inside the size condition
    Translation,
    /// The direct method, complete for simple cells
    Direct,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|seconds: &f64| *seconds > 0.0);
    let seconds = seconds.ok_or("give a positive number of seconds, such as 10 or 0.5")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

impl Deciding {
    pub fn options(&self) -> Options {
        let method = match self.method {
            MethodName::Auto => Method::Auto,
            MethodName::Translation => Method::Translation,
            MethodName::Direct => Method::Direct,
        };
        Options { method, frame: !self.no_frame, prune: !self.no_prune, timeout: self.timeout }
    }
}
