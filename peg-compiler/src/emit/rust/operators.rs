//! Emits the loop that builds an expression from a row of operands and operators.
//!
//! Operators that do the same share their code, which saves a jump that the processor could not predict.

use super::builder::Writer;
use super::fingerprint;
use crate::ir::builder::{Block, Operation, Powers, Step};
use proc_macro2::{Literal, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};

/// An alternative of the rule.
#[derive(Clone, Copy)]
struct Arm<'s> {
    number: usize,
    powers: Powers,
    /// With a right operand there are two.
    blocks: &'s [Block],
}

/// `arms` in groups with the same `key`. One that has none is alone.
fn grouped<'s, K: PartialEq>(
    arms: &[Arm<'s>],
    key: impl Fn(&Arm<'s>) -> Option<K>,
) -> Vec<Vec<Arm<'s>>> {
    let mut groups: Vec<(Option<K>, Vec<Arm<'s>>)> = Vec::new();
    for arm in arms {
        let own = key(arm);
        match groups.iter_mut().find(|group| own.is_some() && group.0 == own) {
            Some(group) => group.1.push(*arm),
            None => groups.push((own, vec![*arm])),
        }
    }
    groups.into_iter().map(|group| group.1).collect()
}

/// The pattern for the numbers of `arms`.
fn numbers(arms: &[Arm<'_>]) -> TokenStream {
    let numbers = arms.iter().map(|arm| Literal::usize_unsuffixed(arm.number));
    quote!(#(#numbers)|*)
}

/// The `code` of the one of `groups` that has `__number`, where one surely does.
fn select(groups: &[Vec<Arm<'_>>], code: impl Fn(&[Arm<'_>]) -> TokenStream) -> TokenStream {
    let Some((last, others)) = groups.split_last() else { return quote!() };
    let (patterns, codes) = (others.iter().map(|it| numbers(it)), others.iter().map(|it| code(it)));
    let last = code(last);
    if others.is_empty() {
        last
    } else {
        quote!(match __number { #(#patterns => #codes,)* _ => #last, })
    }
}

/// The expression for `step`, whose alternatives have `powers` and give a `declared`.
pub fn expression(
    writer: &Writer<'_>,
    step: &Step,
    powers: &[Powers],
    declared: Option<&TokenStream>,
    span: Span,
) -> TokenStream {
    let stack = step.inputs.first().map(|stack| writer.local(stack));
    let mut rest = &step.blocks[..];
    let arms = Vec::from_iter(powers.iter().enumerate().map(|(number, &powers)| {
        let blocks;
        (blocks, rest) = rest.split_at(1 + usize::from(powers.right.is_some()));
        Arm { number, powers, blocks }
    }));
    let whole = |arm: &Arm<'_>| fingerprint::of(arm.blocks, &|code| writer.user.is_shared(code));
    // Operators wait alike if they keep values of the same types, which a conversion leaves open.
    let groups = grouped(&arms, |arm| {
        let converts = arm.blocks[0].any(&|step| matches!(step.operation, Operation::Convert));
        let first = fingerprint::of(&arm.blocks[..1], &|_| false).filter(|_| !converts);
        Some((arm.powers.left.is_some(), first.or_else(|| whole(arm))?))
            .filter(|_| arm.powers.right.is_some())
    });
    let variant = |group: &[Arm<'_>]| format_ident!("__K{}", group[0].number);
    let start = |group: &[Arm<'_>]| {
        let (Arm { powers, blocks, .. }, variant) = (group[0], variant(group));
        if powers.right.is_none() {
            return writer.block(&blocks[0], declared, span);
        }
        let power = select(&grouped(group, |arm| arm.powers.right), |level| {
            level[0].powers.right.map(Literal::u32_unsuffixed).into_token_stream()
        });
        let code = writer.block(&blocks[0], None, span);
        quote!({ let __kept = #code; #stack.push(__number, #power, __Waiting::#variant(__kept)); continue '__unit })
    };
    let complete = |alike: &[Arm<'_>]| {
        let blocks = alike[0].blocks;
        let (kept, operand) = blocks[1].parameters.split_at(blocks[0].results.len());
        let (kept, operand) = (writer.pattern(kept), writer.pattern(operand));
        let rest = writer.block(&blocks[1], declared, span);
        quote!({ let #kept = __kept; let #operand = __total; #rest })
    };

    let waiting = Vec::from_iter(groups.iter().filter(|group| group[0].powers.right.is_some()));
    let variants = Vec::from_iter(waiting.iter().map(|group| variant(group)));
    let completions = waiting.iter().map(|all| select(&grouped(all, whole), complete));
    let (operators, units): (Vec<_>, Vec<_>) =
        groups.iter().cloned().partition(|group| group[0].powers.left.is_some());
    let note = powers[0].is_noted.then(|| quote!(let __number = __r.alternative();));
    let first = select(&units, start);
    let first = quote!(#note let mut __total: #declared = #first;);
    let operators = operators.iter().map(|group| {
        let (numbers, code) = (numbers(group), start(group));
        let operand = writer.pattern(&group[0].blocks[0].parameters);
        match group[0].powers.right {
            Some(_) => quote!(#numbers => { let #operand = __total; #code }),
            None => quote!(#numbers => { let #operand = __total; __total = #code; continue '__operator }),
        }
    });
    let finish = stack.iter();
    let read = quote!(let __number = __r.alternative(); match __number { #(#operators)* _ => { #(#finish.finish();)* break '__unit __total } });
    let Some(stack) = &stack else {
        return quote!('__unit: { #first '__operator: loop { #read } });
    };
    let lefts = arms.iter().filter_map(|arm| {
        let (number, power) = (numbers(&[*arm]), Literal::u32_unsuffixed(arm.powers.left?));
        Some(quote!(#number => #power,))
    });
    // What an operator keeps is written before what uses it, so that rustc knows its type there.
    quote!({
        #[repr(usize)]
        enum __Waiting<#(#variants),*> { #(#variants(#variants),)* }
        '__unit: loop {
            #first
            '__operator: loop {
                let __power = match __r.next_alternative() { #(#lefts)* _ => 1, };
                let __number = #stack.top();
                let __rt::Some(__operator) = #stack.pop(__power) else { #read; };
                __total = match __operator { #(__Waiting::#variants(__kept) => #completions,)* };
            }
        }
    })
}
