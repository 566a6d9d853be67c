//! With no mouse.

use super::*;
use egui_kittest::kittest::NodeT;

impl User {
    /// The name of whatever has the focus, which has to be on the screen.
    #[track_caller]
    fn focused(&self) -> Option<String> {
        let id = self.window.ctx.memory(|memory| memory.focused())?;
        let name = self.window.query_by(|node| node.is_focused())?.accesskit_node().label().unwrap_or_default();
        assert!(self.window.ctx.read_response(id)?.interact_rect.is_positive(), "«{name}» is out of view");
        Some(name)
    }

    fn tab(&mut self) -> Option<String> {
        self.window.key_press(Key::Tab);
        self.window.run_steps(4);
        self.focused()
    }

    #[track_caller]
    fn tab_to(&mut self, name: &str) -> &mut Self {
        let mut passed = Vec::new();
        while passed.len() < 300 {
            match self.tab() {
                Some(stop) if stop.contains(name) => return self,
                stop => passed.push(stop),
            }
        }
        panic!("Tab never came to «{name}»: {passed:?}");
    }

    #[track_caller]
    fn work(&mut self, name: &str) -> &mut Self {
        self.tab_to(name).press(Key::Enter)
    }
}

#[test]
fn a_lesson_is_opened_played_and_looked_into() {
    let mut user = User::new(Language::En);
    user.work("BT between stations").press(Key::Escape);
    (0..12).for_each(|_| _ = user.press(Key::Enter));
    assert!(user.run().codes().contains("L4.17"), "{}", user.run().codes());
    user.work("Books").expect("Expida tren 1001").tab_to("Timeline");
    let before = user.run().now();
    assert_eq!(user.press(Key::ArrowLeft).run().now(), before.after(-60.0));
    user.work("Faults and orders").expect("For a BTV, close one track");
}

#[test]
fn tab_goes_right_round_each_workspace() {
    let mut user = User::new(Language::En);
    user.work("BT between stations");
    for (workspace, last) in
        [("Edit line", "Select"), ("Explore", "Bounds"), ("Review", "Capacity"), ("Simulate", "Legend")]
    {
        user.work(workspace).tab_to(last);
    }
}

#[test]
fn a_line_is_drawn_and_simulated() {
    let mut user = User::new(Language::En);
    user.command(Key::N).work(&say!(Language::En, "draw-here")).press(Key::Num2).work("Track I, Robledo – Salinas");
    let kms: Vec<_> = user.document().line.stations.iter().map(|station| station.km.0).collect();
    assert!(kms.len() == 3 && (kms[1] - kms[2] / 2.0).abs() < 0.5, "{kms:?}");
    user.command(Key::E).expect("Add a train");
}

#[test]
fn long_texts_scroll_by_page() {
    let mut user = User::new(Language::En);
    let before = user.command(Key::R).centre_of("RCF 1.4.1.1.10");
    let after = user.press(Key::PageDown).settle().centre_of("RCF 1.4.1.1.10");
    assert!(before.y - after.y > 300.0, "{before} {after}");
    assert!(user.press(Key::PageUp).settle().centre_of("RCF 1.4.1.1.10").distance(before) < 1.0);
}

#[test]
fn the_books_and_the_events_scroll_back_by_the_arrows() {
    let mut user = User::new(Language::En);
    user.work("BT between stations").press(Key::Escape);
    (0..12).for_each(|_| _ = user.press(Key::Enter));
    let top = |user: &User| user.window.get_by_label_contains("Expida tren 1001").rect().top();
    let before = top(user.work("Books").tab_to("List of entries"));
    assert!((top(user.press(Key::ArrowUp).settle()) - before - 60.0).abs() < 2.0);

    assert!(!user.work("Events").tab_to("List of entries").sees("The block fails"));
    (0..8).for_each(|_| _ = user.press(Key::ArrowUp));
    user.expect("The block fails");
}

#[test]
fn saving_during_a_run_says_what_it_leaves_out() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("line.toml");
    let mut user = User::with(Language::En, Store::in_folder(None), move || Picked::File(path.clone()));
    user.work("BT between stations").press(Key::Escape);
    assert!(!user.command(Key::S).expect("Saved to").sees("Save this run"));
    (0..4).for_each(|_| _ = user.press(Key::Enter));
    user.command(Key::S).expect("Save this run");
}
