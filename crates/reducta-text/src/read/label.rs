//! Prompts and assignments: `sage: B = `, `%1 = `, `Out[3]= `, `p := `, `x <- `, `f(x) = `.

use crate::cursor::Cursor;

const PROMPTS: [&str; 6] = ["sage:", ">>>", "julia>", "gp >", "?", ">"];
/// What stands before and after the number of an input or an output.
const NUMBERED: [(&str, &[&str]); 5] =
    [("In [", &["]:"]), ("In[", &["]:="]), ("Out[", &["]=", "]:"]), ("%", &[" =", "="]), ("i", &[" :"])];
/// The places tried in one line. Each try may scan the rest of it.
const MAX_LABELS: usize = 16;

/// A prompt, an assignment, or both.
#[derive(Clone, Copy)]
pub(super) struct Label<'a> {
    /// Where the prompt ends, or where the label starts if it has none.
    pub after_prompt: Cursor<'a>,
    /// Where the value starts.
    pub value: Cursor<'a>,
    /// The name before a plain `=`, which may also be one side of an equation.
    pub doubtful_name: Option<&'a str>,
    /// What stands in brackets after the name.
    pub parameters: Option<&'a str>,
    /// Whether it gives a name or a number to its value.
    pub assigns: bool,
}

impl<'a> Label<'a> {
    /// The label at the cursor, if there is one.
    pub fn at(start: Cursor<'a>) -> Option<Self> {
        let mut cursor = start;
        let is_output = cursor.rest().starts_with(['%', 'O']);
        let has_prompt = cursor.eat_any(&PROMPTS).is_some() || skip_numbered(&mut cursor);
        cursor.skip_padding();
        let prompt = Self {
            after_prompt: cursor,
            value: cursor,
            doubtful_name: None,
            parameters: None,
            assigns: is_output,
        };
        prompt.with_assignment().or(has_prompt.then_some(prompt))
    }

    fn with_assignment(self) -> Option<Self> {
        let mut cursor = self.value;
        let name = cursor.symbol()?;
        let parameters = skip_parameters(&mut cursor);
        cursor.skip_padding();
        let operator = cursor.eat_any(&[":=", "<-", "==", "="]).filter(|&operator| operator != "==")?;
        cursor.skip_padding();
        let doubtful_name = (operator == "=").then_some(name);
        Some(Self { value: cursor, doubtful_name, parameters, assigns: true, ..self })
    }
}

fn skip_numbered(cursor: &mut Cursor) -> bool {
    let start = *cursor;
    let after = NUMBERED.into_iter().find_map(|(open, closes)| {
        let mut ahead = start;
        let is_numbered = ahead.eat(open) && !ahead.take_while(|byte| byte.is_ascii_digit()).is_empty();
        (is_numbered && ahead.eat_any(closes).is_some() && !ahead.eat("=")).then_some(ahead)
    });
    *cursor = after.unwrap_or(start);
    after.is_some()
}

/// Steps over `(x, y)`, or Mathematica's `[x_]`.
fn skip_parameters<'a>(cursor: &mut Cursor<'a>) -> Option<&'a str> {
    let mut ahead = *cursor;
    ahead.eat_any(&["(", "["])?;
    let start = ahead.offset;
    loop {
        ahead.skip_padding();
        ahead.symbol()?;
        ahead.skip_padding();
        if !ahead.eat(",") {
            break;
        }
    }
    let parameters = &ahead.text[start..ahead.offset];
    ahead.eat_any(&[")", "]"])?;
    *cursor = ahead;
    Some(parameters)
}

/// The places in `line`, which starts at the cursor, where a label may end. Brackets show for themselves
/// where a matrix starts, so any words may label one, as in `Reduced basis: `.
pub(super) fn loose_label_ends<'a>(start: Cursor<'a>, line: &'a str) -> impl Iterator<Item = Cursor<'a>> {
    let marks = line.match_indices(['=', ':', '>', '?', '-']);
    let marks = marks.filter(|&(at, mark)| mark != "-" || line[..at].ends_with('<'));
    marks.take(MAX_LABELS).map(move |(at, _)| {
        let mut cursor = start.moved_to(start.offset + at + 1);
        cursor.skip_padding();
        cursor
    })
}
