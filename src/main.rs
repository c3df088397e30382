#[global_allocator]
static ALLOCATOR: heapfold::Metered = heapfold::Metered;

fn main() -> std::process::ExitCode {
    heapfold::run_command()
}
