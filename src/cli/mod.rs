//! The command `heapfold`.

mod arguments;
mod batch;
mod check;
mod inputs;
mod models;
mod render;
mod solve;
mod tally;
mod transcribe;
mod verify;
mod why;

use std::io::Write;
use std::process::ExitCode;

use clap::CommandFactory;

use self::arguments::{Arguments, Command};

/// Runs the command on the process's arguments. It is public for the binary alone.
pub fn run_command() -> ExitCode {
    let command = Command::given();
    let status = std::thread::scope(|scope| {
        let thread = batch::thread().spawn_scoped(scope, || run(command));
        thread.ok().and_then(|thread| thread.join().ok())
    });
    ExitCode::from(status.unwrap_or(tally::UNKNOWN))
}

fn run(command: Command) -> u8 {
    match command {
        Command::Check { inputs, deciding, reporting, why } => batch::run(
            &inputs,
            &reporting,
            &check::Check { options: deciding.options(), reporting: &reporting, why },
        ),
        Command::Verify { inputs, deciding, reporting } => batch::run(
            &inputs,
            &reporting,
            &verify::Verify { options: deciding.options(), reporting: &reporting },
        ),
        Command::Solve { inputs, timeout, reporting } => batch::run(
            &inputs,
            &reporting,
            &solve::Solve { timeout, json: reporting.json, expect: reporting.expect },
        ),
        Command::Steps { inputs, deciding } => transcribe::steps(&inputs, &deciding.options()),
        Command::Smt { inputs, deciding, proof } => transcribe::smt(&inputs, &deciding.options(), proof),
        Command::Models { inputs, timeout, count, json } => models::run(&inputs, timeout, count.get(), json),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "heapfold", &mut script);
            std::io::stdout().write_all(&script).map_or_else(|error| render::output_failed(&error, 0), |()| 0)
        }
    }
}
