name: Model Registry and Experiments
