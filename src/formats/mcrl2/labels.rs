//! What the label terms of a file mean: the internal action, hiding, and which of them are one label.

use super::names::Namer;
use crate::error::{Result, error};
use crate::formats::hiding::Hiding;
use crate::formats::reader::{Internal, Reader};
use crate::formats::text::sort::ranks;
use crate::formats::warning::Warning;
use crate::lts::edge::{FIRST_VISIBLE, INTERNAL};
use crate::lts::terms::{Images, Interner, Symbol, Term, Terms};
use crate::lts::vocabulary::{Declarations, LabelTerm, Vocabulary};
use crate::lts::{Labels, Lts};
use crate::runtime::control::Control;
use crate::runtime::memory::{Boxed, Buf, Map};

/// A label as the file has it, before hiding.
#[derive(Clone, Copy)]
struct Form {
    label: LabelTerm,
    index: u32,
}

pub(super) struct LabelReader<'a, 'b> {
    /// A file need not share equal terms, so declarations and labels are copied to a table that does.
    interner: Interner,
    pub copies: Images,
    /// By the file's terms for the actions and the time.
    form_numbers: Map<[Term; 2], u32>,
    forms: Buf<Form>,
    /// The form of each transition, if hidden labels are kept.
    forms_used: Option<Buf<u32>>,
    /// The visible labels as they first occur, and the index of each by its sorted term.
    visible: Buf<LabelTerm>,
    indices: Map<Term, u32>,
    tau: LabelTerm,
    hiding: Hiding<'a>,
    internal: Internal,
    control: &'b Control<'b>,
}

impl<'a, 'b> LabelReader<'a, 'b> {
    pub fn new(reader: &Reader<'a>, control: &'b Control<'b>) -> Result<Self> {
        let mut interner = Interner::default();
        let (name, real) = (interner.make(b"@undefined_real", &[])?, interner.make(b"Real", &[])?);
        let real = interner.make(b"SortId", &[real])?;
        let time = interner.make(b"DataVarId", &[name, real])?;
        Ok(Self {
            tau: LabelTerm { actions: interner.list(&[])?, time, is_printed: true },
            interner,
            copies: Images::default(),
            form_numbers: Map::default(),
            forms: Buf::new(),
            forms_used: reader.keeps_originals().then(Buf::new),
            visible: Buf::new(),
            indices: Map::default(),
            hiding: Hiding::new(reader.hidden)?,
            internal: reader.internal,
            control,
        })
    }

    /// Copies an item of the file to the vocabulary.
    pub fn import_item(&mut self, file: &Terms, symbol: Symbol, parts: &[Term]) -> Result<Term> {
        let mut parts = Buf::copy_of(parts)?;
        for part in parts.iter_mut() {
            *part = self.import(file, *part)?;
        }
        self.interner.make(file.symbol_name(symbol), &parts)
    }

    /// The label index for the next transition, which has these actions and this time.
    #[inline]
    pub fn index(&mut self, file: &Terms, parts: [Term; 2]) -> Result<u32> {
        let number = match self.form_numbers.get(parts) {
            Some(number) => number,
            None => self.add_form(file, parts)?,
        };
        if let Some(used) = &mut self.forms_used {
            used.push(number)?;
        }
        Ok(self.forms[number as usize].index)
    }

    fn import(&mut self, file: &Terms, term: Term) -> Result<Term> {
        self.interner.import(file, &mut self.copies, term, self.control)
    }

    #[cold]
    fn add_form(&mut self, file: &Terms, parts: [Term; 2]) -> Result<u32> {
        let (actions, time) = (self.import(file, parts[0])?, self.import(file, parts[1])?);
        let label = LabelTerm { actions, time, ..self.tau };
        let index = self.index_after_hiding(label)?;
        let number = self.forms.len() as u32;
        self.forms.push(Form { label, index })?;
        self.form_numbers.insert(parts, number).map(|()| number)
    }

    fn index_after_hiding(&mut self, label: LabelTerm) -> Result<u32> {
        let terms = &self.interner.terms;
        let not_actions = || error!(Malformed, "a label is not a list of actions");
        if !terms.is_list(label.actions) {
            return Err(not_actions());
        }
        let (mut kept, mut is_i) = (Buf::new(), false);
        for action in terms.elements(label.actions) {
            let (name, has_arguments) = action_name(terms, action).ok_or_else(not_actions)?;
            if !self.hiding.hides_name(name) {
                is_i = kept.is_empty() && name == b"i" && !has_arguments;
                kept.push(action)?;
            }
            self.control.spend(4)?;
        }
        let is_untimed = label.time == self.tau.time;
        let is_internal = match kept.is_empty() {
            true => self.hiding.hides_name(b"tau") || is_untimed,
            false => is_i && is_untimed && self.internal == Internal::I,
        };
        if is_internal {
            return Ok(INTERNAL);
        }
        let actions = self.interner.list(&kept)?;
        let key = self.interner.sorted_label(&mut kept, label.time)?;
        if let Some(index) = self.indices.get(key) {
            return Ok(index);
        }
        // Each label adds a term, and those are fewer than this can count.
        let index = FIRST_VISIBLE + self.visible.len() as u32;
        self.visible.push(LabelTerm { actions, ..label })?;
        self.indices.insert(key, index).map(|()| index)
    }

    /// Gives the system its labels, numbered by their names as those of text files are.
    pub fn finish(
        self,
        version: u16,
        declarations: Declarations,
        lts: &mut Lts,
    ) -> Result<Buf<Warning<'a>>> {
        let Self { forms, forms_used, mut visible, tau, mut hiding, internal, control, .. } = self;
        let terms = { self.interner }.terms;
        let shown_forms = forms.iter().map(|form| form.label).filter(|_| forms_used.is_some());
        let shown = visible.iter().copied().chain(shown_forms);
        let mut namer = Namer::new(&terms, tau.time, shown, control)?;
        if let Some(used) = forms_used {
            let mut texts = Buf::with_capacity(forms.len())?;
            for form in &forms {
                texts.push(lts.originals.intern(namer.spell(form.label)?.0)?)?;
            }
            lts.originals.extend(used.iter().map(|&form| texts[form as usize]))?;
        }
        let mut names = namer.name_all(&mut visible)?;
        let mut warnings = Buf::new();
        warnings.extend(namer.has_lookalikes.then_some(Warning::LabelsPrintAlike))?;
        hiding.report_unmatched(&mut warnings)?;
        drop(namer);

        let numbers = ranks(&names, control)?;
        names.renumber(&numbers)?;
        let mut labels = Buf::filled(1 + visible.len(), tau)?;
        numbers.iter().zip(&visible).for_each(|(&number, &label)| labels[number as usize] = label);
        names.vocabulary = Some(Boxed::new(Vocabulary { version, terms, declarations, labels })?);
        names.internal_is_i = internal == Internal::I;
        (lts.labels, lts.names) = (Labels::from_permutation(&numbers)?, names);
        Ok(warnings)
    }
}

/// The name of a well-formed action, and whether it has arguments.
fn action_name(terms: &Terms, action: Term) -> Option<(&[u8], bool)> {
    let (b"Action", &[declaration, arguments]) = terms.view(action) else { return None };
    let (b"ActId", &[name, _]) = terms.view(declaration) else { return None };
    terms.is_list(arguments).then(|| (terms.name(name), terms.elements(arguments).next().is_some()))
}
