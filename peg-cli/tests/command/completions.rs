//! `repeg completions`.

use crate::shell::Shell;

#[test]
fn each_shell_learns_the_subcommands_and_their_flags() {
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        let run = Shell::new(&[]).run(&["completions", shell], "");
        assert!(
            run.code == 0 && run.out.contains("tree") && run.out.contains("no-ignore"),
            "{run:?}"
        );
    }
    Shell::new(&[]).run(&["completions", "cmd"], "").says(2, "possible values: bash");
}
