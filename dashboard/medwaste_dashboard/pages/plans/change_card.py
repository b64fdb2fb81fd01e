"""What a change does: the picked plan before and after, until the planner keeps it or takes it back."""

import streamlit as st

from medwaste.analysis.plan_changes import PlanChanges, plan_changes
from medwaste.analysis.wording import capitalised, change, cost_change, uncapitalised
from medwaste.plan.priced import PricedPlan
from medwaste.plan.yearly import cycles_per_year
from medwaste.scenario.wording import amount, counted, listed
from medwaste_dashboard import escape, labels, navigation
from medwaste_dashboard.components import background
from medwaste_dashboard.components.controls import edit_list, solving
from medwaste_dashboard.handouts.what_if import WhatIf
from medwaste_dashboard.jobs.following import Findings, save_repaired
from medwaste_dashboard.jobs.solving import RepairedPlan
from medwaste_dashboard.pages.plans import figures
from medwaste_dashboard.pages.plans.figures import Figure
from medwaste_dashboard.pages.plans.view import View
from medwaste_dashboard.state import baseline, session
from medwaste_dashboard.state.baseline import Baseline
from medwaste_dashboard.state.workspace import Workspace
from medwaste_dashboard.store import Store

_LABELS = ("Cost a year", "Risk", "Trucks", "Pickup days", "Centers")


def show(
    workspace: Workspace, before: Baseline, view: View | None, repair: RepairedPlan | None, *, searching: bool
) -> None:
    """`view` is the plan after the change, unless the scenario is stale and there is no `repair` yet."""
    found = Findings.of(workspace.run) if workspace.run and not workspace.stale else None
    if view and (repair or found):
        body = figures.html(_figures(before, view, changes(before, view)))
        verdict = _verdict(before, view, found, repair)
    elif searching:
        body, verdict = figures.html([Figure(label, "…", "\u00a0") for label in _LABELS]), "Working it out…"
    else:
        body, verdict = "", _out_of_date(workspace)
    edits = _edits(workspace, before)
    title = " ".join(edits[:1]) + f" And {counted(len(edits) - 1, 'more edit')}." * (len(edits) > 1)
    with st.container(key="change", horizontal=True, wrap=False, vertical_alignment="center"):
        st.html(
            f'<div class="change" role="status"><h4>{escape.html(title or "The scenario was edited.")}</h4>'
            f"{body}<p>{escape.html(verdict)}</p></div>"
        )
        with st.container(width=212, horizontal=True, horizontal_alignment="distribute", gap="xsmall"):
            if st.button("Keep", type="primary", disabled=found is None, width=92):
                baseline.clear(workspace.id)
                st.rerun()
            if st.button("Take back", width=110):
                _take_back(workspace, before)
            with st.popover("Details", type="tertiary"), st.container(width=520):
                _details(workspace, before, found, repair)
            if found:
                navigation.link("what-if", "Two plans", part="Two plans")


def changes(before: Baseline, view: View) -> PlanChanges:
    """The one source of the card's figures and of the marks on the map."""
    return plan_changes(before.front.scenario, before.plan, view.scenario, view.priced)


def for_report(workspace: Workspace, view: View) -> WhatIf | None:
    """What the card says, if the plan on show follows a change that is neither kept nor taken back."""
    before = baseline.of(workspace)
    if before is None or workspace.run is None or workspace.stale:
        return None
    found = Findings.of(workspace.run)
    return WhatIf(
        _edits(workspace, before),
        [(each.label, each.value, each.detail) for each in _figures(before, view, changes(before, view))],
        f"{_comparison(before, view, found)} {found.caveat}".strip(),
    )


def _edits(workspace: Workspace, before: Baseline) -> list[str]:
    return [edit.sentence for edit in edit_list.between(before.run.snapshot, workspace.saved.snapshot)]


def _figures(before: Baseline, view: View, changed: PlanChanges) -> list[Figure]:
    old, new, (old_cost, new_cost) = before.plan, view.priced, changed.cost_per_year
    old_risk = changed.risk_per_year[0] / cycles_per_year(
        view.scenario
    )  # over a cycle as long as the new one
    size, magnitude = labels.magnitude(min(old_risk, new.risk))
    risks = f"{amount(old_risk / size)} → {amount(new.risk / size)} {magnitude} {labels.RISK_UNIT}"
    trucks = (
        f"{abs(changed.trucks):,} {'more' if changed.trucks > 0 else 'fewer'}"
        if changed.trucks
        else "As many"
    )
    moved = [
        view.scenario.facilities[key].name for key in changed.facilities if key in view.scenario.facilities
    ]
    count = len(changed.facilities)
    days = counted(count, "facility changes", "facilities change") if count else "None change"
    sides = [
        (verb, list(names.values())) for verb, names in (("opens", changed.opens), ("closes", changed.closes))
    ]
    centers = ", ".join(f"{verb} {len(names)}" for verb, names in sides if names) or "the same"
    some, every = (
        capitalised("; ".join(f"{verb} {listed(names, most=most)}" for verb, names in sides if names))
        for most in (2, 99)
    )
    values = (
        (cost_change(old_cost, new_cost), f"{amount(old_cost)} → {amount(new_cost)} {changed.currency}"),
        (change(*changed.risk_per_year, up="more", down="less", level="the same"), risks, labels.RISK_HELP),
        (trucks, f"{old.trucks:,} → {new.trucks:,}"),
        (days, f"{counted(changed.routes, 'route')} altered", listed(moved, most=12) if moved else ""),
        (centers, some or f"{len(new.plan.open_centers):,} open", every),
    )
    return [
        Figure(label, capitalised(value), *rest)
        for label, (value, *rest) in zip(_LABELS, values, strict=True)
    ]


def _verdict(before: Baseline, view: View, found: Findings | None, repair: RepairedPlan | None) -> str:
    if repair and not repair.sentence:
        return f"A first repair of plan {before.number}. One with fewer changes follows."
    if found is None:
        return (
            f"Plan {before.number}, changed as little as possible. The search is now looking for better ones."
        )
    advice = " Search longer may lower that." * bool(found.at_equal_risk and found.caveat)
    return _comparison(before, view, found) + advice


def _comparison(before: Baseline, view: View, found: Findings) -> str:
    pair = f"Plan {before.number} before, against plan {view.number} now."
    if not found.at_equal_risk:
        return f"{pair} Part of the difference may be the luck of the search."
    return f"{pair} Like for like, {uncapitalised(found.at_equal_risk)}"


def _out_of_date(workspace: Workspace) -> str:
    advice = "" if solving.failure(workspace) or workspace.errors else " Press Solve to see what it does."
    return f"These plans are out of date: they were found before this change.{advice}"


def _details(
    workspace: Workspace, before: Baseline, found: Findings | None, repair: RepairedPlan | None
) -> None:
    edit_list.show(workspace, before.run.snapshot, workspace.saved.snapshot)
    found = found or Findings("", repair.sentence if repair else "")
    for title, words in (
        ("The last edit itself", found.edit),
        ("Planning afresh", found.replanning),
        ("Across all plans", f"{found.effect} {found.caveat}".strip()),
        ("The search's own gain", found.gain),
    ):
        if words:
            st.markdown(f"**{title}:** {escape.markdown(words)}")
    if workspace.run is None or workspace.front is None or workspace.stale:
        return
    with st.container(horizontal=True):
        advice = "It changes least. The plans that beat it stay in Saved work."
        repaired = _beaten_repair(workspace) if found.replanning else None
        if repaired and st.button("Pick the repaired plan", icon=":material/build:", help=advice):
            save_repaired(workspace.run, workspace.front, repaired)
            st.rerun()
        advice = "The copy has the change, and this scenario goes back to what it was."
        if st.button("Keep it as a copy", icon=":material/content_copy:", help=advice):
            store = Store()
            copy = store.copy_scenario(workspace.id, f"{workspace.name} (what if)", run_id=workspace.run.id)
            session.notify(f"The change is kept in “{store.scenario(copy).name}”.")
            _take_back(workspace, before)


def _beaten_repair(workspace: Workspace) -> PricedPlan | None:
    """The repaired plan of the solve that gave the front on show, unless it is in that front."""
    job = background.find(solving.JOB)
    if not (job and job.preview and workspace.run and workspace.front and job.result == workspace.run.id):
        return None
    repaired: PricedPlan = job.preview.priced
    return None if repaired in workspace.front.plans else repaired


def _take_back(workspace: Workspace, before: Baseline) -> None:
    solving.take_back(workspace, before)
    st.rerun()
