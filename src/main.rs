//! The `britton` program. Its commands live in the library, whose private parts they need.

fn main() -> std::process::ExitCode {
    britton::main()
}
