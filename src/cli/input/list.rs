//! Printed lists of words, such as GAP's `[ a*t, b ]`, Sage's `(a*t, b)` and Magma's `{ a*t, b }`. A
//! list of two looks like a commutator, so only `--list` makes it a list.

use super::brackets::Bracket;
use super::complaint::Complaint;
use super::line::Line;
use super::word;

pub(super) struct ListItem<'a> {
    pub(super) text: Line<'a>,
    /// Why it cannot be read, if that shows before it is parsed.
    pub(super) fault: Option<Complaint>,
}

/// The items of a list. `None` for a line that is a bare word.
pub(super) fn items(line: Line) -> Option<Vec<ListItem>> {
    let mut list = Bracket::at_start_of(line.text())?;
    // A word may start with a bracket, as `(at)^2` does.
    if !list.is_square() && list.items.len() == 1 && !list.is_whole_text {
        return None;
    }
    if !list.is_whole_text || line.whole.is_too_long {
        let message = "expected one list, and nothing after this bracket";
        let fault = Some(line.complaint(list.end, message));
        return Some(vec![ListItem { text: line, fault }]);
    }
    // Python puts a comma after the only item of a tuple, and an empty list has no item.
    if list.is_closed {
        list.items.pop_if(|last| line.part(last.clone()).is_blank());
    }
    let items = list.items.iter().map(|bytes| {
        let text = line.part(bytes.clone()).unquoted();
        let fault = if !list.is_closed && bytes.end == list.end {
            let message = format!("expected `{}` to end the list", char::from(list.closer));
            Some(line.complaint(list.end, message))
        } else {
            word::check_not_empty(text).err()
        };
        ListItem { text, fault }
    });
    Some(items.collect())
}

/// The two items, if the text is one bracket with two items.
pub(super) fn two_items(line: Line) -> Option<[Line; 2]> {
    let pair = Bracket::pair(line.text())?;
    Some([0, 1].map(|index| line.part(pair.items[index].clone())))
}
