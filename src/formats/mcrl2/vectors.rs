//! Turns the state vectors of an `.lts` file into the table of an `.fsm` file.

use super::print::Printer;
use crate::error::{Result, error};
use crate::formats::fsm::{check_quotable, put_parameter};
use crate::lts::Names;
use crate::lts::state_labels::{Lists, Table};
use crate::lts::terms::{Term, Terms};
use crate::lts::vocabulary::Vocabulary;
use crate::runtime::control::Control;
use crate::runtime::memory::{Buf, Map};

/// The values of one parameter, as they first occur.
#[derive(Default)]
struct Column {
    texts: Names,
    indices: Map<Term, u32>,
}

/// A table with a row for each of `vectors`.
pub(in crate::formats) fn tabulate(
    vocabulary: &Vocabulary,
    lists: &Lists,
    vectors: impl Iterator<Item = Term>,
    control: &Control,
) -> Result<Table> {
    let parameters = Buf::collect(vocabulary.terms.elements(vocabulary.declarations.parameters))?;
    let mut table = Table { width: parameters.len(), ..Table::default() };
    let mut columns = Buf::collect(parameters.iter().map(|_| Column::default()))?;
    let mut printer = Printer::new(&lists.terms, control);
    let (mut pending, mut values) = (Buf::new(), Buf::new());
    for vector in vectors {
        leaves(&lists.terms, vector, table.width, &mut pending, &mut values)?;
        for (column, &value) in columns.iter_mut().zip(&values) {
            let index = match column.indices.get(value) {
                Some(index) => index,
                None => {
                    let text = printable(printer.term(value)?)?;
                    let index = column.texts.intern(text, text)? - 1;
                    column.indices.insert(value, index).map(|()| index)?
                }
            };
            table.indices.push(index)?;
        }
        control.spend(1 + 2 * values.len())?;
    }

    let (terms, mut printer) = (&vocabulary.terms, Printer::new(&vocabulary.terms, control));
    for (&parameter, column) in parameters.iter().zip(&columns) {
        let (b"DataVarId", &[name, sort]) = terms.view(parameter) else {
            return Err(error!(Malformed, "a process parameter is not a variable"));
        };
        let (name, sort) = (printable(Some(terms.name(name)))?, printable(printer.term(sort)?)?);
        put_parameter(name, sort, column.texts.iter().map(|entry| entry.1), &mut table.heading)?;
    }
    Ok(table)
}

fn printable(text: Option<&[u8]>) -> Result<&[u8]> {
    let too_long = || error!(Unsupported, "a state has a value that is too long to print");
    let text = text.ok_or_else(too_long)?;
    check_quotable(text).map(|()| text)
}

/// The `count` values of a vector, which is a tree.
fn leaves(
    terms: &Terms,
    vector: Term,
    count: usize,
    pending: &mut Buf<Term>,
    values: &mut Buf<Term>,
) -> Result<()> {
    values.clear();
    match terms.view(vector) {
        (b"@empty@", []) => {}
        (b"@single_node@", &[value]) => values.push(value)?,
        _ => pending.push(vector)?,
    }
    // A tree that shares its branches can have more leaves than there is time to count.
    while values.len() + pending.len() <= count
        && let Some(tree) = pending.pop()
    {
        match terms.view(tree) {
            (b"@node@", &[left, right]) => pending.extend([right, left])?,
            _ => values.push(tree)?,
        }
    }
    if values.len() != count || !pending.is_empty() {
        return Err(error!(
            Malformed,
            "a state does not have a value for each of {count} parameters"
        ));
    }
    Ok(())
}
