// A verification tool that has its own LTS class, and reduces it in place through taumin.
#include <cstddef>
#include <iostream>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include <taumin.hpp>

// The tool's own representation, which knows nothing of taumin.
struct StateSpace {
    struct Step {
        std::size_t from, action, to;
    };
    std::vector<std::set<std::string>> state_data;
    std::vector<std::string> actions;
    std::set<std::string> hidden;
    std::vector<Step> steps;
    std::size_t initial = 0;

    std::size_t action_index(const std::string &name) {
        for (std::size_t index = 0; index < actions.size(); ++index) {
            if (actions[index] == name) return index;
        }
        actions.push_back(name);
        return actions.size() - 1;
    }
    void add_step(std::size_t from, const std::string &action, std::size_t to) {
        steps.push_back({from, action_index(action), to});
    }
};

// taumin keeps label 0 for tau, so action i becomes label i + 1.
static taumin::Lts to_taumin(const StateSpace &space) {
    taumin::Lts lts(space.state_data.size());
    lts.set_initial_state(space.initial);
    for (std::size_t action = 0; action < space.actions.size(); ++action) {
        const std::string &name = space.actions[action];
        if (name == "tau" || space.hidden.count(name) > 0) lts.hide_label(action + 1);
    }
    lts.reserve_transitions(space.steps.size());
    for (const StateSpace::Step &step : space.steps) {
        lts.add_transition(step.from, step.action + 1, step.to);
    }
    return lts;
}

// Replaces the states by their blocks. If taumin throws, the state space stays as it was.
static void minimise(StateSpace &space) {
    taumin::Options options;
    options.equivalence = taumin::Equivalence::branching;
    options.reachable_only = true;
    // The argument is a temporary, so taumin works in its memory.
    const taumin::Reduction reduction = taumin::reduce(to_taumin(space), options);

    std::vector<std::set<std::string>> merged(reduction.block_count());
    for (std::size_t block = 0; block < merged.size(); ++block) {
        for (const std::size_t state : reduction.members(block)) {
            merged[block].merge(space.state_data[state]);
        }
    }
    space.state_data = std::move(merged);
    space.initial = reduction.block_of(space.initial);

    const std::size_t tau = space.action_index("tau");
    space.steps.clear();
    for (const taumin::Transition &step : reduction.transitions()) {
        const std::size_t action = step.label == taumin::tau ? tau : step.label - 1;
        space.steps.push_back({step.source, action, step.target});
    }
}

// One message over a lossy channel.
static StateSpace protocol() {
    StateSpace space;
    space.state_data = {{"idle"},    {"sent"},         {"lost"},  {"resending"},
                        {"arrived"}, {"acknowledged"}, {"unused"}};
    space.add_step(0, "put", 1);
    space.add_step(1, "lose", 2);
    space.add_step(2, "time-out", 3);
    space.add_step(3, "tau", 1);
    space.add_step(1, "get", 4);
    space.add_step(4, "acknowledge", 5);
    space.add_step(6, "reset", 0);
    space.hidden = {"lose", "time-out", "acknowledge"};
    return space;
}

int main() {
    StateSpace space = protocol();
    const std::size_t before = space.state_data.size();
    try {
        minimise(space);
    } catch (const taumin::Error &error) {
        std::cerr << "cannot minimise: " << error.what() << '\n';
        return 1;
    }

    std::cout << before << " states became " << space.state_data.size() << '\n';
    for (std::size_t state = 0; state < space.state_data.size(); ++state) {
        const char *separator = " holds ";
        std::cout << "state " << state;
        for (const std::string &datum : space.state_data[state]) {
            std::cout << std::exchange(separator, ", ") << datum;
        }
        std::cout << '\n';
    }
    for (const StateSpace::Step &step : space.steps) {
        std::cout << step.from << " -" << space.actions[step.action] << "-> " << step.to << '\n';
    }
}
