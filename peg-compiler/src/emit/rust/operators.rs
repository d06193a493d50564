//! Emits the loop that builds an expression from a row of operands and operators.

use super::builder::Writer;
use crate::ir::builder::{Powers, Step};
use proc_macro2::{Literal, Span, TokenStream};
use quote::{format_ident, quote};

/// The expression for `step`, whose alternatives have `powers` and give a `declared`.
pub fn expression(
    writer: &Writer<'_>,
    step: &Step,
    powers: &[Powers],
    declared: Option<&TokenStream>,
    span: Span,
) -> TokenStream {
    let stack = step.inputs.first().map(|stack| writer.local(stack));
    let (mut units, mut operators, mut lefts) = (Vec::new(), Vec::new(), Vec::new());
    let (mut variants, mut completions, mut next) = (Vec::new(), Vec::new(), 0);
    // An infix operator that keeps only its left operand needs no code of its own to wait. Sharing
    // that code saves a jump that the processor could not predict.
    let mut bare = Vec::new();
    for (number, &Powers { left, right, .. }) in powers.iter().enumerate() {
        let (first, variant) = (&step.blocks[next], format_ident!("__K{number}"));
        let number = Literal::usize_unsuffixed(number);
        lefts.extend(left.map(Literal::u32_unsuffixed).map(|power| quote!(#number => #power,)));
        let mut code = writer.block(first, declared.filter(|_| right.is_none()), span);
        next += 1 + usize::from(right.is_some());
        if let Some(power) = right.map(Literal::u32_unsuffixed) {
            let second = &step.blocks[next - 1];
            let (kept, operand) = second.parameters.split_at(first.results.len());
            let (kept, operand) = (writer.pattern(kept), writer.pattern(operand));
            let rest = writer.block(second, declared, span);
            let rest = quote!({ let #operand = __total; #rest });
            if left.is_some() && first.steps.is_empty() && first.results == first.parameters {
                bare.push((number, power, quote!({ let #kept = __kept; #rest })));
                continue;
            }
            completions.push(quote!(__Waiting::#variant(#kept) => #rest));
            code = quote!(let __kept = #code; #stack.push(#number, #power, __Waiting::#variant(__kept)); continue '__unit);
            variants.push(variant);
        }
        if left.is_none() {
            units.push((quote!(#number), if right.is_some() { quote!({ #code }) } else { code }));
            continue;
        }
        let operand = writer.pattern(&first.parameters);
        let code =
            if right.is_some() { code } else { quote!(__total = #code; continue '__operator) };
        operators.push(quote!(#number => { let #operand = __total; #code }));
    }
    if let Some(((last, last_power, last_code), others)) = bare.split_last() {
        let numbers = Vec::from_iter(others.iter().map(|each| &each.0));
        let (powers, codes) =
            (others.iter().map(|each| &each.1), others.iter().map(|each| &each.2));
        operators.push(quote!(__number @ (#(#numbers |)* #last) => {
            let __power = match __number { #(#numbers => #powers,)* _ => #last_power, };
            #stack.push(__number, __power, __Waiting::__Bare(__total));
            continue '__unit
        }));
        completions.push(quote!(__Waiting::__Bare(__kept) => match __number { #(#numbers => #codes)* _ => #last_code }));
        variants.push(format_ident!("__Bare"));
    }
    units.last_mut().into_iter().for_each(|last| last.0 = quote!(_));
    let (numbers, units): (Vec<_>, Vec<_>) = units.into_iter().unzip();
    let first = match powers[0].is_noted {
        true => quote!(match __r.alternative() { #(#numbers => #units,)* }),
        false => quote!(#(#units)*),
    };
    let first = quote!(let mut __total: #declared = #first;);
    let finish = stack.iter();
    let read = quote!(match __r.alternative() { #(#operators)* _ => { #(#finish.finish();)* break '__unit __total } });
    let Some(stack) = stack else {
        return quote!('__unit: { #first '__operator: loop { #read } });
    };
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
                __total = match __operator { #(#completions)* };
            }
        }
    })
}
